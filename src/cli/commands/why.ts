import { displayPath } from '../../diagnostics/format.js';
import { reaches } from '../../diagnostics/verbosity.js';
import { dependantsOf, listProjects } from '../../graph/listing.js';
import type { Graph, ListedProject, Selection, Skip } from '../../graph/model.js';
import { matchFlag } from '../../graph/selection/patterns.js';
import { groupBy } from '../../platform/collections.js';
import { type Account, describeAccount } from '../../report/account.js';
import type { Finished } from '../../schedule/events.js';
import type { Workspace } from '../../workspace/model.js';
import { runOptionsOf } from '../arguments/run-options.js';
import type { Command, Invocation } from '../invocation.js';
import { ownSignals } from '../signals.js';
import { withWorkspace } from '../with-workspace.js';

/** Explains by a dry run, so that it says just what a build would find. */
export const why: Command = (invocation) =>
  withWorkspace(invocation.workspaceOptions(), async (workspace) => {
    const graph = await workspace.graph('Build');
    const selection = await workspace.select(graph, invocation.selection);
    const projects = listProjects(graph);
    const paths = subjectsOf(invocation, graph, projects, selection);
    const options = { ...runOptionsOf(invocation), verb: 'build', dryRun: true } as const;
    const { finished } = await workspace.run(options, () => undefined, ownSignals());
    const facts = index(graph, projects, finished);
    const accounts = paths.map((path) => accountOf(path, facts, selection, workspace));
    invocation.print(render(accounts, invocation), invocation.flags.has('json') ? 'json' : 'text');
    return 0;
  });

function render(accounts: readonly Account[], { flags, cwd, verbosity }: Invocation): string {
  if (flags.has('json')) {
    const relative = (key: string, value: unknown): unknown =>
      typeof value === 'string' && key !== 'reason' ? displayPath(value, cwd) : value;
    return JSON.stringify({ version: 1, projects: accounts }, relative, 2);
  }
  const texts = accounts.map((account) => describeAccount(account, cwd, reaches(verbosity, 'detailed')));
  return texts.join('\n\n') || 'No project is selected.';
}

function subjectsOf(
  { operand, cwd }: Invocation,
  graph: Graph,
  projects: readonly ListedProject[],
  selection?: Selection,
): string[] {
  const skipped = graph.skipped.map(({ path }): ListedProject => ({
    path,
    kind: 'project',
    references: [],
    frameworks: [],
    traversals: [],
  }));
  const known = [...projects, ...skipped];
  const chosen = operand
    ? matchFlag('why', operand, { graph, projects: known, cwd })
    : known.filter(({ path }) => selection?.paths.has(path) ?? true);
  return [...new Set(chosen.map(({ path }) => path))];
}

interface Facts {
  readonly projects: ReadonlyMap<string, ListedProject>;
  readonly skips: ReadonlyMap<string, Skip>;
  readonly dependants: ReadonlyMap<string, ListedProject[]>;
  readonly tasks: ReadonlyMap<string, Finished[]>;
}

function index(graph: Graph, projects: readonly ListedProject[], finished: readonly Finished[]): Facts {
  const builds = finished.filter(({ task }) => task.verb !== 'restore');
  return {
    projects: new Map(projects.map((project) => [project.path, project])),
    skips: new Map(graph.skipped.map((skip) => [skip.path, skip])),
    dependants: dependantsOf(projects),
    tasks: groupBy(builds, ({ task }) => task.node.path),
  };
}

function accountOf(path: string, facts: Facts, selection: Selection | undefined, workspace: Workspace): Account {
  const skip = facts.skips.get(path);
  const records = workspace.provenance(path);
  const builds = (facts.tasks.get(path) ?? []).map(({ task, outcome: { status, reason } }) => {
    const { lastReason, opaque, inputs = [] } = records.find((record) => record.task === task.id) ?? {};
    const framework = task.node.kind === 'project' ? task.node.framework : undefined;
    return { framework, status, reason, lastReason, opaque, inputs };
  });
  return {
    path,
    kind: facts.projects.get(path)?.kind ?? 'project',
    traversals: facts.projects.get(path)?.traversals ?? [],
    dependants: facts.dependants.get(path)?.map((dependant) => dependant.path) ?? [],
    skipped: skip && { reason: skip.reason, file: skip.position.file, line: skip.position.line },
    selected: selection && (selection.paths.get(path) ?? null),
    builds,
  };
}
