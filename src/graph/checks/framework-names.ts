import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, error } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { parseFramework, UNSUPPORTED } from '../../frameworks/framework.js';
import type { Project } from '../../msbuild/model.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { gather } from '../pending.js';
import { frameworkOf } from '../projects/shape.js';
import { entries, isTrue } from '../values.js';
import type { XmlFiles } from '../xml-files.js';
import { about, type Build, placeOf, type Subject } from './subject.js';

/** Those of the .NET SDK and of the workloads, whether or not they are installed. */
const PLATFORMS = ['android', 'browser', 'ios', 'maccatalyst', 'macos', 'tizen', 'tvos', 'wasi', 'windows'];

const USUAL_FRAMEWORKS = [
  'net10.0',
  'net9.0',
  'net8.0',
  'net6.0',
  'netstandard2.0',
  'netstandard2.1',
  'net48',
  'net472',
];

export function checkFrameworkNames(subject: Subject): Diagnostic[] {
  return gather(subject.builds, (build) => {
    const fault = faultInName(subject, build);
    const listed = build.frameworks.length > 1 || 'TargetFramework' in build.globals;
    const place = placeOf(subject, build, ...(listed ? ['TargetFrameworks'] : []), 'TargetFramework');
    return fault ? [about(build, error(fault.code, fault.message, place))] : [];
  });
}

/** Other checks pass over a build whose name has a fault, since what they would find follows from that. */
export function faultInName({ read, files }: Subject, build: Build): { code: string; message: string } | undefined {
  const name = build.framework;
  const { identifier, platform } = parseFramework(name);
  const [, major, suffix = ''] = /^net(1\d)0?(-.*)?$/i.exec(name) ?? [];
  if (major && read(build, (project) => project.property('TargetFramework'))) {
    const message = `${name} means .NET Framework ${major.split('').join('.')}. For .NET ${major}, write net${major}.0${suffix}.`;
    return { code: CHECK.misspeltFramework, message };
  }
  if (identifier === UNSUPPORTED && read(build, (project) => frameworkOf(name, project)).identifier === UNSUPPORTED) {
    const usual = nearest(name, USUAL_FRAMEWORKS);
    const remedy = name.includes(';')
      ? 'A list goes in TargetFrameworks, with an s.'
      : usual
        ? `Did you mean ${usual}?`
        : 'Write a name such as net10.0 or netstandard2.0.';
    return { code: CHECK.misspeltFramework, message: `${name} is not a target framework. ${remedy}` };
  }
  if (!platform || PLATFORMS.includes(platform.toLowerCase())) return undefined;
  const known = [...PLATFORMS, ...read(build, (project) => declaredPlatforms(project, platform, files))];
  if (known.includes(platform.toLowerCase())) return undefined;
  const meant = nearest(platform, known) ?? known.find((other) => other.startsWith(platform.toLowerCase()));
  const remedy = meant ? `Did you mean ${meant}?` : `The known ones are ${known.join(', ')}.`;
  const message = `The platform ${platform} in ${name} is not known. ${remedy} A SupportedPlatform item declares one of your own.`;
  return { code: CHECK.unknownPlatform, message };
}

/** As they are written: the SDK adds items of this type too, for platforms that are no part of a framework's name. */
function declaredPlatforms(project: Project, own: string, files: XmlFiles): string[] {
  if (isTrue(ifKnown(() => project.property('TargetPlatformSupported')) ?? '')) return [own.toLowerCase()];
  const declared = files.of(project).flatMap((file) => files.named(file, 'SupportedPlatform'));
  return declared.flatMap((element) => entries(element.attribute('Include')?.toLowerCase() ?? ''));
}
