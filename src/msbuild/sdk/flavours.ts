// What the languages and the web SDKs add to Microsoft.NET.Sdk.
import { unescape } from '../escaping.js';
import { fixSlashes, isRooted } from '../paths.js';
import { defaults, FSHARP_ITEMS, WEB_CONTENT } from './items.js';
import { is, join, keep, orElse, slashed } from './rules.js';
import type { Family, Model, Rule, StageName } from './stage.js';

export interface Flavour {
  readonly family: Family;
  readonly models: Partial<Record<StageName, Model>>;
}

function language(family: Family, name: string, extension: string, sdkProps: Model = {}): Flavour {
  const properties = {
    Language: () => name,
    DefaultLanguageSourceExtension: () => extension,
    IsCrossTargetingBuild: keep,
  };
  const sdkTargetsOuter = { properties: { IsCrossTargetingBuild: keep } };
  return { family, models: { sdkProps, sdkTargets: { properties }, sdkTargetsOuter } };
}

const withCentralVersions = orElse((view) => (is(view, 'ManagePackageVersionsCentrally') ? 'true' : undefined));

/** By the project's extension. */
export const LANGUAGES: ReadonlyMap<string, Flavour> = new Map([
  ['.csproj', language('csharp', 'C#', '.cs', { properties: { NoWarn: orElse('1701;1702') } })],
  ['.vbproj', language('visualBasic', 'VB', '.vb')],
  [
    '.fsproj',
    language('fsharp', 'F#', '.fs', {
      properties: {
        Language: () => 'F#',
        EnableDefaultCompileItems: orElse('false'),
        EnableDefaultNoneItems: orElse('false'),
        DisableImplicitFSharpCoreReference: withCentralVersions,
        DisableImplicitSystemValueTupleReference: withCentralVersions,
      },
      items: FSHARP_ITEMS,
    }),
  ],
]);

export type WebKind = 'razor' | 'web' | 'worker' | 'blazorwebassembly';

export function webFlavour(kind: WebKind): Flavour {
  const inKinds = (rule: string | Rule, ...kinds: WebKind[]): Rule => {
    if (!kinds.includes(kind)) return keep;
    return typeof rule === 'string' ? () => rule : rule;
  };
  const inBlazor = (rule: string | Rule): Rule => inKinds(rule, 'blazorwebassembly');
  const inApplications = (rule: string | Rule): Rule => inKinds(rule, 'web', 'worker', 'blazorwebassembly');
  const start: Model = {
    properties: {
      UsingMicrosoftNETSdkWeb: inKinds('true', 'web'),
      UsingMicrosoftNETSdkWorker: inKinds('true', 'worker'),
      UsingMicrosoftNETSdkBlazorWebAssembly: inBlazor('true'),
      OutputType: inBlazor('exe'),
      RuntimeIdentifier: inBlazor('browser-wasm'),
      AppendRuntimeIdentifierToOutputPath: inBlazor('false'),
      PublishTrimmed: inBlazor(orElse('true')),
    },
  };
  const sdkProps: Model = {
    properties: {
      UsingMicrosoftNETSdkRazor: inKinds('true', 'razor', 'web', 'blazorwebassembly'),
      OutputType: inApplications('Exe'),
      IsPackable: inApplications(orElse('false')),
      RuntimeIdentifier: inBlazor(orElse('browser-wasm')),
      SelfContained: inBlazor('true'),
      PublishTrimmed: inBlazor(orElse('true')),
    },
    items: { Content: WEB_CONTENT },
    roughItems: ['Content'],
  };
  const removals = 'GlobalPropertiesToRemove="%(GlobalPropertiesToRemove);WebPublishProfileFile"';
  const late: Model = {
    properties: {
      SelfContained: inBlazor('true'),
      BaseIntermediateOutputPath: inApplications((view, name) => {
        const path = view.before(name);
        const isFull = isRooted(unescape(fixSlashes(path)));
        return slashed(view, isFull ? path : join(view, view.now('MSBuildProjectDirectory'), '\\', path));
      }),
    },
    items: { ProjectReference: kind === 'razor' ? '' : defaults('ProjectReference', removals) },
  };
  return { family: 'web', models: { start, sdkProps, lateTargets: late, lateTargetsOuter: late } };
}
