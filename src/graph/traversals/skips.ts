import { GRAPH } from '../../diagnostics/codes/graph.js';
import { type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import { unescape } from '../../msbuild/escaping.js';
import type { Project, ReturnedItem } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { pathKey } from '../../platform/paths.js';
import type { Evaluations } from '../evaluations.js';
import type { Skip } from '../model.js';
import { gather } from '../pending.js';
import type { Reference } from '../reference.js';
import { usesTraversalSdk } from '../sdks.js';
import { isTrue } from '../values.js';

export interface Skips {
  /** By the key of the path: a skip drops every variant that the traversal lists. */
  readonly byPath: ReadonlyMap<string, Skip>;
  readonly warnings: readonly Diagnostic[];
}

export function asksForSkips(traversal: Project): boolean {
  return usesTraversalSdk(traversal) && isTrue(traversal.property('TraversalSkipUnsupportedProjects'));
}

/** Asks each member's ShouldSkipProject target. Whatever one returns, it is the member itself that is dropped. */
export function findSkips(evaluations: Evaluations, traversal: string, members: readonly Reference[]): Skips {
  const answers = gather(members, (member) =>
    evaluations.exists(member.path)
      ? evaluations.skips(member.path, member.globals).map((item) => ({ member, item }))
      : [],
  );
  const byPath = new Map<string, Skip>();
  const warnings: Diagnostic[] = [];
  for (const { member, item } of answers) {
    const { path, position } = member;
    const reason = skipMessageOf(item);
    const earlier = byPath.get(pathKey(path))?.reason;
    const reasons = earlier && !earlier.includes(reason) ? `${earlier} ${reason}` : earlier || reason;
    byPath.set(pathKey(path), { path, position, reason: reasons });
    const returned = unescape(item.include);
    if (evaluations.evaluator.disk.kind(resolveFrom(traversal, returned))) continue;
    const message = `The ShouldSkipProject target returned "${returned}", which does not exist. Have it return $(MSBuildProjectFullPath).`;
    warnings.push(warning(GRAPH.skipOfMissingPath, message, { file: path }));
  }
  return { byPath, warnings };
}

function skipMessageOf({ metadata }: ReturnedItem): string {
  return unescape(Object.entries(metadata).find(([name]) => name.toLowerCase() === 'message')?.[1] ?? '');
}
