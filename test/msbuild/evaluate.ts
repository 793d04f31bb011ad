import { Evaluator, type EvaluatorOptions } from '../../src/msbuild/evaluator.js';
import type { Project } from '../../src/msbuild/model.js';
import { type Files, repository } from '../support/repository.js';

export const script = (body: string) => `<Project>${body}</Project>`;
export const properties = (body: string) => `<PropertyGroup>${body}</PropertyGroup>`;
export const items = (body: string) => `<ItemGroup>${body}</ItemGroup>`;
export const library = (body = '', framework = 'net10.0', sdk = 'Microsoft.NET.Sdk') =>
  `<Project Sdk="${sdk}">${properties(`<TargetFramework>${framework}</TargetFramework>`)}${body}</Project>`;

/** Evaluates the first of the files. */
export function evaluate(files: Files, globals = {}, options: Partial<EvaluatorOptions> = {}) {
  const repo = repository(files);
  const evaluator = new Evaluator({ env: {}, cwd: repo.root, ...options });
  return { repo, project: evaluator.evaluate(repo.path(Object.keys(files)[0]), globals) };
}

export const includes = (project: Project, type: string) => project.items(type).map(({ include }) => include);
