// How the SDK works out a project's framework, platform and runtime, in the three stages after its body.
import { NET_CORE, NET_FRAMEWORK, NET_STANDARD } from '../../frameworks/framework.js';
import { areEqual } from '../conditions/compare.js';
import { WINDOWS } from '../paths.js';
import { type FrameworkPart, frameworkParts } from './framework-parts.js';
import { is, keep, orElse } from './rules.js';
import { leaveToSdk, type Rule, type Rules, type View } from './stage.js';

const given = (view: View, name: string): boolean => areEqual(view.before(name), 'true');
const major = (view: View): number => parseInt(view.now('_TargetFrameworkVersionWithoutV'));
const isCore = (view: View, from: number): boolean =>
  is(view, 'TargetFrameworkIdentifier', NET_CORE) && major(view) >= from;
const when =
  (holds: (view: View) => boolean, rule: string | Rule): Rule =>
  (view, name) => {
    if (!holds(view)) return undefined;
    return typeof rule === 'string' ? rule : rule(view, name);
  };

/** A workload, where one is installed, sets the platform's version and an application's runtime. */
const hasWorkload = (view: View): boolean =>
  /^(android|ios|maccatalyst|macos|tvos|tizen|wasi)$/i.test(view.now('TargetPlatformIdentifier'));
const isWorkloadApplication = (view: View): boolean => is(view, '_IsExecutable') && hasWorkload(view);

function inferred(view: View, part: FrameworkPart): string {
  const framework = view.before('TargetFramework');
  return framework && frameworkParts(framework)[part];
}

function frameworkRule(part: FrameworkPart, placeholder: string): Rule {
  return (view) => {
    const isSet = view.before('TargetFrameworkIdentifier') && view.before('TargetFrameworkVersion');
    return (isSet ? '' : inferred(view, part)) || view.before(part) || placeholder;
  };
}

const isWindows = (view: View): boolean => is(view, 'TargetPlatformIdentifier', 'Windows');

/** A fourth part of 1 in a version of Windows picks a projection, and is not part of the platform's version. */
const effectiveVersion: Rule = (view, name) => {
  const version = view.now('TargetPlatformVersion');
  return isWindows(view) && /^(\d+\.){3}1$/.test(version) ? leaveToSdk(view, name) : version;
};

const versionNumber: Rule = (view) => view.now('TargetFrameworkVersion').replace(/^v+/i, '');
const isExecutable: Rule = (view) => (/^(win)?exe$/i.test(view.before('OutputType')) ? 'true' : undefined);
const packsTool = (view: View): boolean => given(view, 'PackAsTool') && given(view, '_IsPacking');
const anyGiven = (view: View, ...names: string[]): boolean => names.some((name) => given(view, name));

function askedSelfContained(view: View): string {
  const published = is(view, '_IsPublishing') ? view.now('PublishSelfContained') : '';
  if (areEqual(published, 'true') || areEqual(published, 'false')) return published;
  return view.before('RuntimeIdentifier') === 'browser-wasm' ? 'true' : view.before('SelfContained');
}

const needsRuntime = (view: View): boolean =>
  is(view, '_IsExecutable') && !view.before('RuntimeIdentifier') && !packsTool(view);

export const FRAMEWORK_INFERENCE: Rules = {
  TargetFrameworkIdentifier: frameworkRule('TargetFrameworkIdentifier', '_'),
  TargetFrameworkVersion: frameworkRule('TargetFrameworkVersion', 'v0.0'),
  _TargetFrameworkVersionWithoutV: versionNumber,
  _UnsupportedTargetFrameworkError: when(
    (view) => /^(_|unsupported)$/i.test(view.now('TargetFrameworkIdentifier')),
    'true',
  ),
  TargetPlatformIdentifier: (view, name) => {
    if (!view.before(name)) return inferred(view, 'TargetPlatformIdentifier');
    return view.before('TargetPlatformVersion') ? undefined : view.before(name).replace(/^windows$/i, 'Windows');
  },
  TargetPlatformVersion: (view, name) => {
    const [version, identifier] = [view.before(name), view.before('TargetPlatformIdentifier')];
    if (version && identifier) return undefined;
    if (version || (identifier && !areEqual(identifier, inferred(view, 'TargetPlatformIdentifier')))) {
      return leaveToSdk(view, name);
    }
    const written = inferred(view, 'TargetPlatformVersion');
    if (!written && hasWorkload(view)) return leaveToSdk(view, name);
    return written || (is(view, 'TargetPlatformIdentifier', 'browser') && major(view) >= 8 ? '1.0' : '');
  },
  EffectiveTargetPlatformVersion: orElse(
    when(
      (view) => !view.before('TargetPlatformVersion') && inferred(view, 'TargetPlatformVersion') !== '',
      effectiveVersion,
    ),
  ),
  _EnableDefaultWindowsPlatform: when((view) => isCore(view, 5), 'false'),
  TargetExt: orElse((view) => (isCore(view, 0) || is(view, 'TargetFrameworkIdentifier', NET_STANDARD) ? '.dll' : '')),

  OutputType: when(isWorkloadApplication, leaveToSdk),
  _IsExecutable: isExecutable,
  HasRuntimeOutput: orElse((view) => view.now('_IsExecutable')),
  _IsPublishing: when(packsTool, 'true'),
  _UsingDefaultRuntimeIdentifier: when(
    (view) =>
      WINDOWS &&
      is(view, 'TargetFrameworkIdentifier', NET_FRAMEWORK) &&
      is(view, 'HasRuntimeOutput') &&
      !view.before('RuntimeIdentifier'),
    'true',
  ),
  PublishSelfContained: orElse(
    when(
      (view) =>
        anyGiven(view, 'PublishTrimmed', 'PublishSingleFile', 'PublishAot') &&
        !view.before('SelfContained') &&
        view.before('RuntimeIdentifier') !== 'browser-wasm' &&
        isCore(view, 8),
      'true',
    ),
  ),
  UseCurrentRuntimeIdentifier: orElse(
    when(
      (view) =>
        needsRuntime(view) &&
        !given(view, 'IsRidAgnostic') &&
        (areEqual(askedSelfContained(view), 'true') ||
          (is(view, '_IsPublishing') && anyGiven(view, 'PublishReadyToRun', 'PublishSingleFile', 'PublishAot'))),
      'true',
    ),
  ),
  PublishRuntimeIdentifier: when(
    (view) =>
      view.before('UseDefaultPublishRuntimeIdentifier') !== '' ||
      (needsRuntime(view) &&
        (is(view, 'PublishSelfContained') ||
          anyGiven(view, 'PublishReadyToRun', 'PublishTrimmed', 'PublishSingleFile', 'PublishAot'))),
    leaveToSdk,
  ),
  RuntimeIdentifier: (view, name) => {
    const published = is(view, '_IsPublishing') && view.now('PublishRuntimeIdentifier');
    if (published) return published;
    const isChosen = is(view, 'UseCurrentRuntimeIdentifier') || is(view, '_UsingDefaultRuntimeIdentifier');
    return isChosen || isWorkloadApplication(view) ? leaveToSdk(view, name) : undefined;
  },
  RuntimeIdentifiers: when(
    (view) => view.now('PublishRuntimeIdentifier') !== '' || isWorkloadApplication(view),
    leaveToSdk,
  ),
  SelfContained: (view, name) => {
    if (isWorkloadApplication(view) || view.before('RuntimeIdentifier').startsWith('wasi')) leaveToSdk(view, name);
    const asked = askedSelfContained(view);
    if (asked || !isCore(view, 0) || !is(view, 'HasRuntimeOutput')) return asked;
    return String(major(view) < 8 && view.now('RuntimeIdentifier') !== '');
  },
};

const isWindowsByDefault = (view: View): boolean => !is(view, '_EnableDefaultWindowsPlatform', 'false');

export const FRAMEWORK_DEFAULTS: Rules = {
  _TargetFrameworkVersionWithoutV: versionNumber,
  TargetPlatformIdentifier: orElse(when(isWindowsByDefault, 'Windows')),
  TargetPlatformVersion: orElse(when(isWindowsByDefault, '7.0')),
  TargetFrameworkProfile: keep,
  TargetFrameworkMoniker: orElse((view) => {
    const profile = view.now('TargetFrameworkProfile').trim() && `,Profile=${view.now('TargetFrameworkProfile')}`;
    return `${view.now('TargetFrameworkIdentifier')},Version=${view.now('TargetFrameworkVersion')}${profile}`;
  }),
};

export const TOOL_PACKING: Rules = {
  ...Object.fromEntries(
    ['SelfContained', 'PublishSelfContained', 'PublishAot', 'PublishSingleFile', 'PublishReadyToRun'].map((name) => [
      name,
      when(packsTool, leaveToSdk),
    ]),
  ),
  _IsPacking: orElse(when((view) => given(view, 'PackAsTool'), 'false')),
  RuntimeIdentifiers: when((view) => view.before('PackAsToolShimRuntimeIdentifiers') !== '', leaveToSdk),
};

export const LATE_FRAMEWORK_DEFAULTS: Rules = {
  _IsExecutable: isExecutable,
  TargetPlatformVersion: orElse((view) => (isWindows(view) ? '7.0' : view.now('TargetPlatformIdentifier') && '0.0')),
  EffectiveTargetPlatformVersion: (view, name) => {
    const isDefault = isWindows(view) && !view.before('TargetPlatformVersion');
    return (!isDefault && view.before(name)) || effectiveVersion(view, name);
  },
  SupportedOSPlatformVersion: orElse(
    (view) =>
      (isWindows(view) && view.before('TargetPlatformMinVersion')) || view.now('EffectiveTargetPlatformVersion'),
  ),
  TargetPlatformMinVersion: orElse(when(isWindows, (view) => view.now('SupportedOSPlatformVersion'))),
  PublishRelease: orElse(when((view) => major(view) >= 8, 'true')),
  IsRidAgnostic: orElse((view) => {
    const isProgram =
      is(view, '_IsExecutable') && (!is(view, 'IsTestProject') || is(view, 'IsTestingPlatformApplication'));
    return String(!(isProgram || view.before('RuntimeIdentifier') || view.before('RuntimeIdentifiers')));
  }),
};
