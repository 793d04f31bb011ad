import { dirname, resolve } from 'node:path';
import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, error, type Position, warning } from '../../diagnostics/diagnostic.js';
import { resolveFrom } from '../../msbuild/paths.js';
import type { XmlElement } from '../../msbuild/xml/tree.js';
import type { Node } from '../model.js';
import { membersOf } from '../order.js';
import { type Listing, spellingOnDisk } from '../spelling.js';
import { entries } from '../values.js';
import { about, type Subject } from './subject.js';

const COMPILED = ['Compile', 'EmbeddedResource'];
const FILE_ITEMS = [...COMPILED, 'Content', 'None', 'AdditionalFiles'];

/** Paths that work on Windows and macOS and not on Linux. There, a misspelt reference is a missing project already. */
export function checkLetterCase(subject: Subject): Diagnostic[] {
  const listings = new Map<string, Listing>();
  const findings: Diagnostic[] = [];
  for (const node of subject.graph.nodes) {
    for (const { path, position, needed } of writtenPaths(subject, node)) {
      const spelling = spellingOnDisk(path, listings);
      // The folder that the command was typed in may be misspelt too, which is no fault of the repository.
      const comparable = spellingOnDisk(dirname(node.path), listings) === dirname(node.path);
      if (!spelling || spelling.normalize() === path.normalize() || !comparable) continue;
      const message = `${subject.show(path)} is ${subject.show(spelling)} on disk, and Linux tells the two apart. Use one spelling.`;
      const fails = needed && !subject.loader.evaluations.exists(path);
      findings.push(about(node, (fails ? error : warning)(CHECK.letterCase, message, position)));
    }
  }
  return findings;
}

interface WrittenPath {
  readonly path: string;
  readonly position: Position;
  /** Whether the build fails without the file. */
  readonly needed?: boolean;
}

function writtenPaths(subject: Subject, node: Node): WrittenPath[] {
  const edges = node.kind === 'traversal' ? membersOf(node) : node.references;
  const references = edges.map(({ to, position }) => ({ path: to.path, position }));
  if (node.kind === 'command' || (node.kind === 'traversal' && node.solution)) return references;
  const { imports, files } = subject.read(node, (project) => ({
    imports: project.imports,
    files: subject.files.of(project),
  }));
  const sought = [...imports, ...(subject.own(node)?.footprint().tested ?? [])].filter((path) =>
    /\.(props|targets)$/i.test(path),
  );
  const top = { file: node.path, line: 1, column: 1 };
  const groups = node.kind === 'project' ? files.flatMap((file) => subject.files.named(file, 'ItemGroup')) : [];
  return [
    ...references,
    ...sought.map((path) => ({ path: resolve(path), position: top })),
    ...groups.flatMap((group) => group.children.flatMap((item) => literalPaths(node, group, item))),
  ];
}

function literalPaths(node: Node, group: XmlElement, item: XmlElement): WrittenPath[] {
  const conditions = [group, item].map((element) => element.attribute('Condition') ?? '').join('');
  // An item that first tests for its file may be one of several spellings that are tried.
  if (!FILE_ITEMS.includes(item.name) || /(^|[^!])exists/i.test(conditions)) return [];
  const needed = COMPILED.includes(item.name) && !conditions && item.source.file === node.path;
  return entries(item.attribute('Include') ?? '')
    .filter((path) => !/[$@%*?]/.test(path))
    .map((path) => ({ path: resolveFrom(node.path, path), position: item.position, needed }));
}

/** Reference patterns that cannot be what was meant. */
export function checkPatterns(subject: Subject): Diagnostic[] {
  const patterns = subject.graph.nodes
    .filter((node) => (node.kind === 'project' ? node.common : node.kind === 'traversal' && !node.solution))
    .flatMap((node) =>
      ['ProjectReference', 'ProjectFile'].flatMap((type) =>
        (subject.own(node)?.patterns(type) ?? []).map((pattern) => ({ node, ...pattern })),
      ),
    );
  // A pattern in a shared import is sound if it matches for any project.
  const keyOf = ({ node, position, text }: (typeof patterns)[number]): string =>
    [position.file, position.line, position.column, position.file === node.path ? text : ''].join('\0');
  const useful = new Set(patterns.filter(({ matches }) => matches).map(keyOf));
  return patterns.flatMap((pattern) => {
    const { node, text, position, malformed } = pattern;
    if (malformed) {
      const message = `The pattern ${text} is malformed, so MSBuild takes it for the name of a file. ** must be a whole folder name, as in src/**/*.csproj, and .. cannot follow a wildcard.`;
      const fails = subject.errors.some(({ file, line }) => file === position.file && line === position.line);
      return about(node, (fails ? error : warning)(CHECK.malformedPattern, message, position));
    }
    if (useful.has(keyOf(pattern))) return [];
    const message = `The pattern ${text} matches no file. ${remedyFor(subject, node, text)}`;
    return about(node, warning(CHECK.emptyPattern, message, position));
  });
}

function remedyFor({ show }: Subject, node: Node, pattern: string): string {
  const folder = resolveFrom(node.path, pattern.replace(/[^/\\]*[*?].*$/s, ''));
  const spelling = spellingOnDisk(folder);
  if (!spelling) return `The folder ${show(folder)} does not exist: correct the pattern, or remove it.`;
  return spelling === folder ? 'Correct it, or remove it.' : `The folder is ${show(spelling)} on disk: write it so.`;
}
