import type { Environment } from './environment.js';

/**
 * For a question to git about the repository that holds a folder. git tells its hooks where their repository is, in
 * terms that hold only in the top folder. And a question must not lock the index against an editor.
 */
export function gitEnvironment(env: Environment): Environment {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, ...rest } = env;
  return { ...rest, GIT_OPTIONAL_LOCKS: '0' };
}
