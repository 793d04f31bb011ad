import type { Workspace, WorkspaceOptions } from '../workspace/model.js';
import { openWorkspace } from '../workspace/workspace.js';

/** Opens a workspace for the time of one action, so that no worker is left behind. */
export async function withWorkspace<T>(
  options: WorkspaceOptions,
  action: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const workspace = openWorkspace(options);
  try {
    return await action(workspace);
  } finally {
    await workspace.close();
  }
}
