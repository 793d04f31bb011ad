import { displayPath } from '../../src/diagnostics/format.js';
import { GraphLoader } from '../../src/graph/loader.js';
import type { Node, TraversalTarget } from '../../src/graph/model.js';
import { Evaluator } from '../../src/msbuild/evaluator.js';
import type { Oracle, Properties } from '../../src/msbuild/model.js';
import { type Files, type Repository, repository } from '../support/repository.js';

const refuse = (path: string) => Promise.reject(new Error(`MSBuild was asked about ${path}`));
export const NO_MSBUILD: Oracle = { evaluate: refuse, runTarget: refuse };

export interface LoadOptions {
  entry?: string;
  globals?: Properties;
  target?: TraversalTarget;
  framework?: string;
  oracle?: Oracle;
}

export function loaderOf(repo: Repository, oracle = NO_MSBUILD) {
  return new GraphLoader({ evaluator: new Evaluator({ env: {}, cwd: repo.root }), oracle, cwd: repo.root });
}

export async function loadRepository(repo: Repository, options: LoadOptions = {}) {
  const { entry = 'dirs.proj', globals = {}, target = 'Build', framework, oracle } = options;
  const loader = loaderOf(repo, oracle);
  const graph = await loader.load(repo.path(entry), globals, target, framework);
  return { repo, loader, graph, show: (path: string) => displayPath(path, repo.root) };
}

export function load(files: Files, options?: LoadOptions) {
  return loadRepository(repository(files), options);
}

/** `App[Name=value]`, without the properties that describe a solution. */
export function label({ path, globals }: Node) {
  const pairs = Object.entries(globals)
    .filter(([name]) => !/Solution/.test(name))
    .map(([name, value]) => `${name}=${value}`);
  return path.replace(/^.*[\\/]|\.\w+$/g, '') + (pairs.length ? `[${pairs.sort().join(' ')}]` : '');
}

export const properties = (values: Record<string, string>) =>
  `<PropertyGroup>${Object.entries(values)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('')}</PropertyGroup>\n`;

export const reference = (path: string, metadata = '') =>
  `<ItemGroup><ProjectReference Include="${path}" ${metadata} /></ItemGroup>\n`;

/** A list with a semicolon makes a multi-targeted project. */
export const project = (frameworks: string, ...body: string[]) =>
  `<Project Sdk="Microsoft.NET.Sdk">\n${properties({ [frameworks.includes(';') ? 'TargetFrameworks' : 'TargetFramework']: frameworks })}${body.join('')}</Project>\n`;

export const dirs = (...body: string[]) => `<Project Sdk="Microsoft.Build.Traversal">\n${body.join('')}</Project>\n`;

export const SCRIPT = '<Project><Target Name="Build" /></Project>';

export const skipRule = (condition: string, include = '$(MSBuildProjectFullPath)') =>
  `<Target Name="ShouldSkipProject" Returns="@(ProjectToSkip)"><ItemGroup><ProjectToSkip Include="${include}" Message="Off; sorry." Condition="${condition}" /></ItemGroup></Target>\n`;
