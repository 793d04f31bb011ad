import { listProjects, withNeeds } from '../../graph/listing.js';
import type { Graph, Selection } from '../../graph/model.js';
import { solutionFileOf, writeSolution } from '../../scaffold/sln/sln.js';
import type { Command } from '../invocation.js';
import { withWorkspace } from '../with-workspace.js';

/** A solution has no place for a command. */
function projectFiles(graph: Graph, selection?: Selection): string[] {
  return listProjects(graph, selection).flatMap(({ kind, path }) => (kind === 'project' ? [path] : []));
}

export const sln: Command = async (invocation) => {
  const { flags, cwd } = invocation;
  const file = solutionFileOf(flags.value('outputFile'));
  return withWorkspace(invocation.workspaceOptions(), async (workspace) => {
    const graph = await workspace.graph('Build');
    for (const warning of graph.warnings) invocation.report(warning);
    const selection = await workspace.select(graph, invocation.selection);
    const lines = writeSolution({
      file,
      projects: projectFiles(graph, selection && withNeeds(graph, selection)),
      allProjects: projectFiles(graph),
      entry: graph.entry.path,
      root: workspace.root,
      cwd,
      solution: flags.value('solution'),
      force: flags.has('overwrite'),
    });
    invocation.print(lines.join('\n'));
    return 0;
  });
};
