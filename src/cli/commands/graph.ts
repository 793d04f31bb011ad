import { dirname, extname } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { listProjects, withNeeds } from '../../graph/listing.js';
import type { Graph, Selection } from '../../graph/model.js';
import { writeDestination } from '../../report/files/destination.js';
import { dotFormat, mermaidFormat } from '../../report/graph/diagrams.js';
import type { GraphView } from '../../report/graph/model.js';
import { treeFormat } from '../../report/graph/tree.js';
import { viewOf } from '../../report/graph/view.js';
import { htmlFormat } from '../../report/page/page.js';
import type { Workspace } from '../../workspace/model.js';
import type { Command, Invocation } from '../invocation.js';
import { withWorkspace } from '../with-workspace.js';

const BY_EXTENSION: Readonly<Record<string, string>> = {
  '.dot': 'dot',
  '.gv': 'dot',
  '.mmd': 'mermaid',
  '.json': 'json',
  '.html': 'html',
};

function formatOf({ flags }: Invocation): string {
  const extension = extname(flags.value('outputFile') ?? '').toLowerCase();
  return flags.value('format') ?? (flags.has('json') ? 'json' : (BY_EXTENSION[extension] ?? 'tree'));
}

/** The page shows the affected projects among the rest, and has a switch to hide those. */
async function load(workspace: Workspace, invocation: Invocation, page: boolean): Promise<[Graph, GraphView]> {
  const { selection, cwd } = invocation;
  const graph = await workspace.graph('Build');
  const selected = await workspace.select(graph, selection);
  const affected = selection.affected && selected;
  const wanted: Selection | undefined =
    page && affected ? await workspace.select(graph, { ...selection, affected: undefined }) : selected;
  return [graph, viewOf(graph, listProjects(graph, wanted && withNeeds(graph, wanted)), affected, cwd)];
}

async function render(workspace: Workspace, invocation: Invocation, format: string): Promise<string> {
  const [graph, view] = await load(workspace, invocation, format === 'html');
  for (const warning of graph.warnings) invocation.report(warning);
  if (format === 'json') return `${JSON.stringify(view, null, 2)}\n`;
  if (format === 'dot') return dotFormat(view);
  if (format === 'mermaid') return mermaidFormat(view);
  if (format === 'tree') return treeFormat(view);
  const lastRun = (await workspace.lastRun())
    .filter(({ status }) => status !== 'skipped')
    .map((task) => ({ ...task, project: displayPath(task.project, invocation.cwd) }));
  return htmlFormat({ ...view, title: displayPath(graph.entry.path, dirname(workspace.root)), lastRun });
}

export const graph: Command = (invocation) =>
  withWorkspace(invocation.workspaceOptions(), async (workspace) => {
    const { flags } = invocation;
    const [format, file] = [formatOf(invocation), flags.value('outputFile')];
    const text = await render(workspace, invocation, format);
    if (file) writeDestination(file, text);
    else if (format === 'html') invocation.print(text.trimEnd(), 'verbatim');
    else invocation.print(text.trimEnd(), format === 'json' ? 'json' : 'text');
    return 0;
  });
