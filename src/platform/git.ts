import type { Environment } from './environment.js';

/**
 * The environment in which to ask git about the repository that holds a folder. Inside a git hook, GIT_DIR and its
 * siblings are set for the top folder, and would mislead git in any other. Nor must git lock the index against an editor.
 */
export function gitEnvironment(env: Environment): Environment {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, ...rest } = env;
  return { ...rest, GIT_OPTIONAL_LOCKS: '0' };
}
