#!/usr/bin/env node
// Writes src/msbuild/sdk/names.ts: the names of the properties, item types and targets that the installed .NET SDK
// defines, for each stretch of an evaluation. The evaluator treats those that it does not model as unknown.
// Run it when a new SDK comes out:  node scripts/list-sdk-names.mjs
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { importSource } from './import-source.mjs';

const { parseXml } = await importSource('src/msbuild/xml/parse.ts');

/** Each file of the repository that the SDK imports, and the stage that starts after it. */
const MARKERS = {
  'Directory.Build.props': 'commonProps',
  'Directory.Packages.props': 'sdkProps',
  body: 'sdkTargets',
  user: 'commonTargets',
  'Directory.Build.targets': 'lateTargets',
};

/** The SDK imports some files only under a switch, so each family is probed with many of them on. */
const SWITCHES = [
  { TargetFramework: 'net10.0', OutputType: 'Exe', PackAsTool: true, UseArtifactsOutput: true },
  { TargetFramework: 'net10.0-windows', UseWPF: true, UseWindowsForms: true, EnableDynamicPlatformResolution: true },
  { TargetFramework: 'net472' },
  { TargetFramework: 'net10.0', ServiceWorkerAssetsManifest: 'assets.js', OverrideHtmlAssetPlaceholders: true },
  { TargetFramework: 'netcoreapp3.1' },
  { TargetFramework: 'net9.0-browser', RuntimeIdentifier: 'browser-wasm' },
  { TargetFramework: 'net10.0-android' },
  { TargetFramework: 'netcoreapp2.1' },
  { TargetFrameworks: 'net10.0;net472', PackAsTool: true, UseArtifactsOutput: true },
];
const ORDINARY = [SWITCHES[0], SWITCHES.at(-1)];

const FAMILIES = {
  base: [
    ['Microsoft.NET.Sdk', '.proj', SWITCHES.slice(0, -1)],
    ['Microsoft.NET.Sdk', '.csproj', SWITCHES.slice(-1)],
  ],
  csharp: [['Microsoft.NET.Sdk', '.csproj', SWITCHES]],
  visualBasic: [['Microsoft.NET.Sdk', '.vbproj', ORDINARY]],
  fsharp: [['Microsoft.NET.Sdk', '.fsproj', ORDINARY]],
  web: ['Web', 'Razor', 'Worker', 'BlazorWebAssembly'].map((name) => [
    `Microsoft.NET.Sdk.${name}`,
    '.csproj',
    SWITCHES,
  ]),
};
/** A family lists only the files that those beneath it do not import. */
const INHERITS = { csharp: ['base'], visualBasic: ['base'], fsharp: ['base'], web: ['base', 'csharp'] };

const marker = (stage) => `<PropertyGroup><StageMarker>${stage}</StageMarker></PropertyGroup>`;

function preprocess(folder, sdk, extension, switches) {
  const project = join(folder, `probe${extension}`);
  writeFileSync(project, `<Project Sdk="${sdk}">${marker(MARKERS.body)}</Project>`);
  writeFileSync(`${project}.user`, `<Project>${marker(MARKERS.user)}</Project>`);
  const properties = Object.entries(switches).map(([name, value]) => `-p:${name}="${value}"`);
  execFileSync('dotnet', ['msbuild', project, `-pp:${project}.xml`, ...properties], { stdio: 'inherit' });
  return parseXml(readFileSync(`${project}.xml`, 'utf8').replace(/^\ufeff/, ''), project);
}

/** Whether a condition can hold only while the property is empty. */
function onlyWhenEmpty(name, condition = '') {
  let outer = condition;
  while (outer !== (outer = outer.replace(/(?<![$@%])\(((?:[^()]|[$@%]\([^()]*\))*)\)/g, '#')));
  return !/\bor\b/i.test(outer) && new RegExp(String.raw`'?\$\(${name}\)'?\s*==\s*''`, 'i').test(outer);
}

function* definitions(element, conditions = []) {
  const within = [...conditions, element.attribute('Condition')];
  if (element.name === 'Target') yield ['targets', element.attribute('Name')];
  for (const child of element.children) {
    if (element.name === 'PropertyGroup') {
      const isDefault = [...within, child.attribute('Condition')].some((text) => onlyWhenEmpty(child.name, text));
      yield [isDefault ? 'defaults' : 'overwrites', child.name];
    } else if (['ItemGroup', 'ItemDefinitionGroup'].includes(element.name)) {
      yield ['items', child.name];
    } else if (['Choose', 'When', 'Otherwise'].includes(element.name)) {
      yield* definitions(child, within);
    }
  }
}

function collect(root, outer, skipped, family) {
  let [stage, file] = ['start', ''];
  for (const node of root.nodes) {
    if (node.kind === 'comment') file = /^(\S.*)\r?\n=+\r?\n$/m.exec(node.text)?.[1] ?? file;
    if (node.kind) continue;
    if (node.children[0]?.name === 'StageMarker') {
      stage = node.children[0].nodes[0].text;
      if (outer && stage.endsWith('Targets')) stage += 'Outer';
    } else if (!skipped.some((files) => files.has(`${stage} ${file}`))) {
      family.files.add(`${stage} ${file}`);
      for (const [kind, name] of definitions(node)) {
        ((family.stages[stage] ??= {})[kind] ??= new Set()).add(name);
      }
    }
  }
}

function wrapped(names) {
  const lines = `${[...names].sort().join(',')},`.match(/.{1,116},/g);
  return `\`\n${lines.map((line) => `,${line}`).join('\n')}\``;
}

const folder = mkdtempSync(join(tmpdir(), 'sdk-names-'));
for (const [name, stage] of Object.entries(MARKERS)) {
  if (name.startsWith('Directory')) writeFileSync(join(folder, name), `<Project>${marker(stage)}</Project>`);
}
const families = {};
for (const [name, probes] of Object.entries(FAMILIES)) {
  const family = (families[name] = { files: new Set(), stages: {} });
  const skipped = (INHERITS[name] ?? []).map((parent) => families[parent].files);
  for (const [sdk, extension, variants] of probes) {
    for (const switches of variants) {
      collect(preprocess(folder, sdk, extension, switches), 'TargetFrameworks' in switches, skipped, family);
    }
  }
}
rmSync(folder, { recursive: true });
// The preprocessor takes Visual Basic's Import items for imports, and drops them.
(families.visualBasic.stages.sdkProps.items ??= new Set()).add('Import');
// The resolver of workloads adds these items itself, from no file.
families.base.stages.sdkTargets.items.add('MissingWorkloadPack');

const block = (object, format, indent) =>
  `{\n${Object.entries(object)
    .map(([key, value]) => `${indent}  ${key}: ${format(value)},\n`)
    .join('')}${indent}}`;
const table = block(families, ({ stages }) => block(stages, (kinds) => block(kinds, wrapped, '    '), '  '), '');
const version = execFileSync('dotnet', ['--version'], { encoding: 'utf8' }).trim();
writeFileSync(
  new URL('../src/msbuild/sdk/names.ts', import.meta.url),
  `// Generated by scripts/list-sdk-names.mjs from the .NET SDK ${version}. Do not edit.
import type { SdkNames } from './stage.js';

export const SDK_NAMES: SdkNames = ${table};
`,
);
