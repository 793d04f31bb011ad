import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { RUN } from '../../diagnostics/codes/run.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { makeFolder } from '../../platform/files.js';
import { privateFolder } from '../../platform/folders.js';
import { packageRoot } from '../../platform/package.js';
import type { Sdk } from '../dotnet/sdk.js';

export const WORKER_ASSEMBLY = 'TraverseWorker.dll';

const MSBUILD_ASSEMBLIES = ['', '.Framework', '.Tasks.Core', '.Utilities.Core'].map(
  (part) => `Microsoft.Build${part}.dll`,
);

interface RuntimeConfig {
  runtimeOptions: { framework: { version: string }; configProperties?: Record<string, unknown> };
}

/** Profile-guided recompilation and background collection cost a build more than they save. */
const RUNTIME_SETTINGS = {
  'System.Runtime.TieredPGO': false,
  'System.GC.Concurrent': false,
  'System.GC.Gen0Size': 64 << 20,
};

/** The folder of the worker for this SDK. It is compiled on first use, by the SDK's own compiler. */
export async function compiledWorker(sdk: Sdk, env: Environment, signal: AbortSignal): Promise<string> {
  const source = join(packageRoot(), 'worker');
  const files = filesIn(source);
  const hash = createHash('sha256').update(sdk.folder).update(JSON.stringify(RUNTIME_SETTINGS));
  for (const file of files) hash.update(file).update(fs.readFileSync(join(source, file)));
  const workers = join(privateFolder(env), 'workers');
  const folder = join(workers, `${sdk.version}-${hash.digest('hex').slice(0, 16)}`);
  if (fs.existsSync(join(folder, WORKER_ASSEMBLY))) return folder;

  makeFolder(workers);
  const aside = fs.mkdtempSync(`${folder}.`);
  try {
    fs.cpSync(source, aside, { recursive: true });
    await compile(sdk, aside, files, env, signal);
    install(aside, folder);
  } finally {
    fs.rmSync(aside, { recursive: true, force: true });
  }
  return folder;
}

function filesIn(folder: string): string[] {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => /\.\w+$/.test(name)).sort();
}

async function compile(
  sdk: Sdk,
  folder: string,
  files: string[],
  env: Environment,
  signal: AbortSignal,
): Promise<void> {
  const config = JSON.parse(fs.readFileSync(join(sdk.folder, 'MSBuild.runtimeconfig.json'), 'utf8')) as RuntimeConfig;
  const { runtimeOptions } = config;
  runtimeOptions.configProperties = { ...runtimeOptions.configProperties, ...RUNTIME_SETTINGS };
  fs.writeFileSync(join(folder, WORKER_ASSEMBLY.replace(/dll$/, 'runtimeconfig.json')), JSON.stringify(config));

  const runtime = runtimeFolder(sdk, runtimeOptions.framework.version);
  const libraries = fs.readdirSync(runtime).filter((name) => /^(System\.(?!.*Native).*|netstandard\.)dll$/.test(name));
  const references = [
    ...libraries.map((name) => join(runtime, name)),
    ...MSBUILD_ASSEMBLIES.map((name) => join(sdk.folder, name)),
  ];
  // A response file, because Windows limits the length of a command line.
  fs.writeFileSync(join(folder, 'references.rsp'), references.map((path) => `-r:"${path}"`).join('\n'));
  const flags = [
    '-nologo',
    '-noconfig',
    '-nostdlib',
    '-optimize',
    '-deterministic',
    '-warn:0',
    `-out:${WORKER_ASSEMBLY}`,
  ];
  const args = [
    join(sdk.folder, 'Roslyn', 'bincore', 'csc.dll'),
    ...flags,
    '@references.rsp',
    ...files.filter((file) => file.endsWith('.cs')),
  ];
  const { runProcess } = await import('../../platform/process.js');
  const { code, output } = await runProcess({ command: sdk.dotnet, args, cwd: folder, env, signal });
  if (code === 0) return;
  const remedy = 'Repair that SDK, or choose another in global.json.';
  throw new InputError(
    RUN.workerNotCompiled,
    `The .NET SDK ${sdk.version} could not compile traverse's MSBuild worker. ${remedy}\n${output}`.trim(),
  );
}

/** The runtime that the SDK asks for, or the patch that has replaced it. */
function runtimeFolder(sdk: Sdk, version: string): string {
  const runtimes = join(sdk.root, 'shared', 'Microsoft.NETCore.App');
  const installed = fs.readdirSync(runtimes).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const major = version.slice(0, version.indexOf('.') + 1);
  return join(runtimes, installed.findLast((each) => each.startsWith(major)) ?? installed.at(-1) ?? version);
}

function install(aside: string, folder: string): void {
  try {
    fs.renameSync(aside, folder);
  } catch {
    // Either another command was quicker, or what stands there has lost its assembly.
    if (fs.existsSync(join(folder, WORKER_ASSEMBLY))) return;
    fs.rmSync(folder, { recursive: true, force: true });
    fs.renameSync(aside, folder);
  }
}
