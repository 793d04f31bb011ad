import type { WorkspaceOptions } from '../workspace/model.js';
import type { Invocation } from './invocation.js';

/** The workspace's options, with `Configuration=Release` for pack and publish where nothing says otherwise. */
export async function withReleaseDefault(invocation: Invocation): Promise<WorkspaceOptions> {
  const options = invocation.workspaceOptions();
  if (invocation.verb !== 'pack' && invocation.verb !== 'publish') return options;
  if (Object.keys(options.globals).some((name) => name.toLowerCase() === 'configuration')) return options;
  return { ...options, globals: { ...options.globals, Configuration: 'Release' } };
}
