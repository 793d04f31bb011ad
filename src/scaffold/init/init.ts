import { existsSync, lstatSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SCAFFOLD } from '../../diagnostics/codes/scaffold.js';
import { type Diagnostic, InputError, warning } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import { entriesOf } from '../../platform/files.js';
import { prepareDestination, replaceDestination } from '../../report/files/destination.js';
import { count, shortList } from '../../report/phrases.js';
import { projectsOfSolution } from '../solution-projects.js';
import { type Draft, draftsFor } from './drafts.js';
import { survey, type Survey, TRAVERSAL_FILE } from './survey.js';
import { traversalSdk, traversalText } from './traversal-text.js';

export interface InitOptions {
  /** Absolute, as is `solution`. */
  readonly folder: string;
  readonly cwd: string;
  /** List its projects, instead of searching the folder. */
  readonly solution?: string;
  readonly perFolder: boolean;
  readonly dryRun: boolean;
}

export interface InitResult {
  /** What was written, and what was not. */
  readonly lines: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

function findMembers({ folder, solution }: InitOptions): Survey {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    const message = 'This is no folder. Name the folder that holds the projects, and a solution with --from.';
    throw new InputError(SCAFFOLD.noProjects, message, { file: folder });
  }
  const found = solution ? { projects: projectsOfSolution(solution), traversals: [], others: [] } : survey(folder);
  if (found.projects.length || found.traversals.length) return found;
  const message = solution
    ? 'The solution has no projects. Leave out --from to search the folder.'
    : 'No C#, F# or Visual Basic project lies beneath this folder. Name another folder, or a solution with --from.';
  throw new InputError(SCAFFOLD.noProjects, message, { file: solution ?? folder });
}

function isTaken(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function sharedFolderWarnings({ file }: Draft): Diagnostic[] {
  const neighbours = entriesOf(dirname(file))
    .filter((entry) => !entry.isDirectory() && /\.(\w*proj|slnx?)$/i.test(entry.name))
    .map(({ name }) => name);
  if (neighbours.length !== 1) return [];
  const message = `In this folder 'dotnet build' now needs a file name, as in 'dotnet build ${neighbours.join()}'. traverse does not.`;
  return [warning(SCAFFOLD.sharedFolder, message, { file })];
}

function describe({ file, projects, traversals }: Draft, { cwd, dryRun }: InitOptions): string {
  const members = [
    ...(projects.length ? [count(projects.length, 'project')] : []),
    ...(traversals.length ? [count(traversals.length, 'nested traversal')] : []),
  ];
  return `${dryRun ? 'Would write' : 'Wrote'} ${displayPath(file, cwd)}: ${members.join(' and ')}.`;
}

/** Writes the dirs.proj files that are missing, and never one that is there. */
export function initialize(options: InitOptions): InitResult {
  const { folder, cwd, solution } = options;
  const found = findMembers(options);
  const planned = draftsFor(folder, found, options.perFolder);
  const drafts = planned.filter(({ file }) => !isTaken(file));
  if (drafts.length === 0) {
    const message = 'This file exists, and init overwrites nothing. Delete or rename it to have a new one written.';
    throw new InputError(SCAFFOLD.wouldOverwrite, message, { file: join(folder, TRAVERSAL_FILE) });
  }

  const warnings = drafts.flatMap(sharedFolderWarnings);
  if (!options.dryRun) {
    const sdk = traversalSdk(folder);
    for (const { file } of drafts) prepareDestination(file);
    for (const draft of drafts) replaceDestination(draft.file, traversalText(draft, sdk, !solution));
  }
  const kept = [...planned.filter((draft) => !drafts.includes(draft)).map(({ file }) => file), ...found.traversals];
  const others = found.others.map((file) => displayPath(file, cwd));
  const lines = [
    ...drafts.map((draft) => describe(draft, options)),
    ...kept.map((file) => `Kept ${displayPath(file, cwd)} as it is.`),
    ...(others.length ? [`Left out ${shortList(others, 5)}: add other kinds of project by hand.`] : []),
  ];
  return { lines, warnings };
}
