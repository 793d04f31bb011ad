import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import { comparisonsIn } from '../../msbuild/comparisons.js';
import { textOf } from '../../msbuild/xml/content.js';
import { readXml } from '../../msbuild/xml/read.js';
import { about, type Build, type Subject } from './subject.js';

/** A condition on, say, TargetPlatformIdentifier in a project's body sees nothing: the SDK sets it later. */
export function checkEarlyReads({ builds, own }: Subject): Diagnostic[] {
  return builds.flatMap((build) => {
    const project = own(build);
    if (!project?.sdks.length) return [];
    // One that the repository sets itself is being tested for a default.
    const reads = project.earlyReads.filter(({ name }) => !project.positionOf(name));
    return reads.map(({ name, position }) => {
      const message = `This condition reads $(${name}) before the SDK sets it, so it sees an empty value. Use $([MSBuild]::Get${name}('$(TargetFramework)')), or move the property to Directory.Build.targets.`;
      return about(build, warning(CHECK.earlyRead, message, position));
    });
  });
}

/** Only in the project's own file: a shared import serves projects with other frameworks. */
export function checkUntargetedFrameworks(subject: Subject): Diagnostic[] {
  const byPath = new Map(subject.builds.map((build) => [build.path, build]));
  return [...byPath.values()].flatMap((build) =>
    (subject.own(build)?.comparisons() ?? comparisonsIn(readXml(build.path))).flatMap(({ left, right, position }) => {
      const name = comparedFramework(left, right) ?? comparedFramework(right, left);
      if (!name || mayTarget(subject, build, name.toLowerCase())) return [];
      const message = `This condition compares TargetFramework with ${name}, but the project targets ${build.frameworks.join(', ')}. Update the condition, or remove it.`;
      return about(build, warning(CHECK.untargetedFramework, message, position));
    }),
  );
}

/** The literal that stands where the other side has `$(TargetFramework)`, also in `Debug|net8.0|AnyCPU`. */
function comparedFramework(variable: string, literal: string): string | undefined {
  const [variables, literals] = [variable.split('|'), literal.split('|')];
  const name = literals[variables.findIndex((part) => /^\s*\$\(\s*TargetFramework\s*\)\s*$/i.test(part))]?.trim();
  return variables.length === literals.length && name && !/[$@%]/.test(name) ? name : undefined;
}

/** A framework that is added under another condition, say on Windows, is not a mistake. */
function mayTarget({ files, read }: Subject, build: Build, name: string): boolean {
  if (build.frameworks.some((framework) => framework.toLowerCase() === name)) return true;
  const properties = read(build, (project) => files.properties(project)).map(({ property }) => property);
  const wanted = new Set(['targetframework', 'targetframeworks']);
  for (const property of wanted) {
    for (const text of properties.filter((other) => other.name.toLowerCase() === property).map(textOf)) {
      const lower = text.toLowerCase();
      for (const [, used = ''] of lower.matchAll(/\$\((\w+)/g)) wanted.add(used);
      if (lower.split(/[;\s',]/).some((entry) => couldBe(entry, name))) return true;
    }
  }
  return false;
}

/** `$(Net)-windows` could be any name that ends so. */
function couldBe(entry: string, name: string): boolean {
  const [head = '', ...rest] = entry.split(/\$\(\w+\)/);
  const tail = rest.at(-1);
  if (tail === undefined) return head === name;
  return (
    Boolean(head + rest.join('')) &&
    name.startsWith(head) &&
    name.endsWith(tail) &&
    rest.every((part) => name.includes(part))
  );
}
