import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import type { TraversalNode } from '../model.js';
import { membersOf } from '../order.js';
import { gather } from '../pending.js';
import { asksForSkips } from '../traversals/skips.js';
import { about, type Subject } from './subject.js';

const SWITCH = 'TraversalSkipUnsupportedProjects';

/** A rule counts only for a traversal that asks, and the switch does not reach nested traversals. */
export function checkSkipRules(subject: Subject): Diagnostic[] {
  const traversals = subject.graph.nodes.filter((node) => node.kind === 'traversal');
  const asking = new Set(gather(traversals, (traversal) => (mayAsk(subject, traversal) ? [traversal] : [])));
  const asked = new Set([...asking].flatMap((traversal) => membersOf(traversal).map(({ to }) => to.path)));
  const findings = new Map<string, Diagnostic>();
  for (const traversal of traversals.filter((node) => !asking.has(node))) {
    for (const { to } of membersOf(traversal)) {
      if (to.kind === 'command' || asked.has(to.path)) continue;
      const position = subject.read(to, (project) => project.targets.get('shouldskipproject')?.position);
      // A rule in Directory.Build.targets reaches nested traversals too, without being meant for them.
      if (!position || (to.kind === 'traversal' && position.file !== to.path)) continue;
      const remedy = traversal.solution
        ? `Import Microsoft.Build.Traversal in Directory.Solution.props and .targets, and set ${SWITCH} to true there.`
        : `Set ${SWITCH} to true there, or in Directory.Build.props.`;
      const message = `This ShouldSkipProject target is never asked by ${subject.show(traversal.path)}, which lists ${subject.show(to.path)}. ${remedy}`;
      const key = `${position.file}\0${position.line}`;
      if (!findings.has(key)) findings.set(key, about(to, warning(CHECK.unaskedSkipRule, message, position)));
    }
  }
  return [...findings.values()];
}

/** A switch under a condition is on for some other command line. */
function mayAsk({ read, files }: Subject, traversal: TraversalNode): boolean {
  return read(
    traversal,
    (project) =>
      asksForSkips(project) ||
      files
        .properties(project)
        .some(
          ({ group, property }) =>
            property.name === SWITCH && (group.attribute('Condition') ?? property.attribute('Condition')),
        ),
  );
}
