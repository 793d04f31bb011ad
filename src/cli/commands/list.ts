import { displayPath } from '../../diagnostics/format.js';
import { listProjects, withNeeds } from '../../graph/listing.js';
import type { Command } from '../invocation.js';
import { explainQuestions } from '../questions.js';
import { withWorkspace } from '../with-workspace.js';

export const list: Command = (invocation) =>
  withWorkspace(invocation.workspaceOptions(), async (workspace) => {
    const graph = await workspace.graph('Build');
    for (const warning of graph.warnings) invocation.report(warning);
    const selection = await workspace.select(graph, invocation.selection);
    explainQuestions(invocation, workspace.loader);
    // A pipeline asks for the affected projects, or for a shard's own; anyone else asks what a build would build.
    const exact = invocation.selection.affected ?? invocation.selection.shard;
    const projects = listProjects(graph, selection && !exact ? withNeeds(graph, selection) : selection);
    const show = (path: string): string => displayPath(path, invocation.cwd);
    if (invocation.flags.has('json')) {
      const data = {
        version: 1,
        projects: projects.map(({ path, references, frameworks }) => ({
          path: show(path),
          references: references.map(show),
          frameworks,
        })),
        skipped: graph.skipped.map(({ path, reason }) => ({ path: show(path), reason })),
      };
      invocation.print(JSON.stringify(data, undefined, 2), 'json');
    } else if (projects.length) {
      invocation.print(projects.map(({ path }) => show(path)).join('\n'));
    }
    return 0;
  });
