import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, error, warning } from '../../diagnostics/diagnostic.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { pathKey } from '../../platform/paths.js';
import { gather } from '../pending.js';
import { about, type Build, placeOf, type Subject } from './subject.js';

interface Clash {
  readonly path: string;
  readonly first: Build;
  readonly second: Build;
}

export function checkOutputs(subject: Subject): Diagnostic[] {
  return [...sharedIntermediates(subject), ...sharedOutputs(subject)];
}

function sharedIntermediates(subject: Subject): Diagnostic[] {
  const { show } = subject;
  const restored = subject.builds.filter((build) => subject.read(build, ({ sdks }) => sdks.length));
  const otherProject = (a: Build, b: Build): boolean => pathKey(a.path) !== pathKey(b.path);
  const inRestore = clashes(subject, restored, 'MSBuildProjectExtensionsPath', otherProject);
  const reported = new Set(inRestore.map(({ second }) => second.path));
  const inBuild = clashes(subject, subject.builds, 'IntermediateOutputPath', otherProject);
  return [...inRestore, ...inBuild.filter(({ second }) => !reported.has(second.path))].map(
    ({ path, first, second }) => {
      // One restore overwrites the other, and a project that does not find its framework there fails with NETSDK1005.
      const fails =
        reported.has(second.path) && String(first.frameworks.toSorted()) !== String(second.frameworks.toSorted());
      const message = `${show(first.path)} and ${show(second.path)} share the obj folder ${show(path)}, and overwrite each other's files there. Give each a folder of its own, or its own BaseIntermediateOutputPath in Directory.Build.props.`;
      const place = placeOf(subject, second, 'IntermediateOutputPath', 'BaseIntermediateOutputPath');
      return about(second, (fails ? error : warning)(CHECK.sharedIntermediate, message, place));
    },
  );
}

function sharedOutputs(subject: Subject): Diagnostic[] {
  const compiled = subject.builds.filter(
    (build) => !subject.read(build, ({ sdks }) => sdks).some((sdk) => /\.NoTargets$/i.test(sdk)),
  );
  const name = ({ path, framework }: Build): string => `${subject.show(path)} (${framework})`;
  return clashes(subject, compiled, 'TargetPath', (a, b) => name(a) !== name(b)).map(({ path, first, second }) => {
    const message = `${name(first)} and ${name(second)} both write ${subject.show(path)}, so the last to finish wins. Give each its own AssemblyName or OutputPath.`;
    const place = placeOf(subject, second, 'AssemblyName', 'OutDir', 'OutputPath', 'AppendTargetFrameworkToOutputPath');
    return about(second, warning(CHECK.sharedOutput, message, place));
  });
}

/** Each build whose path in `property` an earlier, different build has too. */
function clashes(
  { read }: Subject,
  builds: readonly Build[],
  property: string,
  differ: (a: Build, b: Build) => boolean,
): Clash[] {
  const located = gather(builds, (build) => {
    const written = read(build, (project) => ifKnown(() => project.property(property)));
    return written ? [{ build, path: resolveFrom(build.path, written) }] : [];
  });
  const firsts = new Map<string, Build>();
  return located.flatMap(({ build, path }) => {
    const first = firsts.get(pathKey(path)) ?? build;
    firsts.set(pathKey(path), first);
    return differ(first, build) ? { path, first, second: build } : [];
  });
}
