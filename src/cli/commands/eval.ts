import { resolve } from 'node:path';
import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError, remark } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import { reaches } from '../../diagnostics/verbosity.js';
import { Evaluator } from '../../msbuild/evaluator.js';
import type { Properties } from '../../msbuild/model.js';
import { fileName, fixSlashes } from '../../msbuild/paths.js';
import { answer, type Query } from '../../msbuild/query.js';
import { isSolution } from '../../msbuild/solutions/solution.js';
import { attempt, unknown, UnknownValue } from '../../msbuild/unknown.js';
import { detectCiService } from '../../report/ci/service.js';
import type { Command, Invocation } from '../invocation.js';

export const evaluate: Command = async (invocation) => {
  const { flags, cwd, verbosity } = invocation;
  const query: Query = { properties: flags.all('getProperty'), items: flags.all('getItem') };
  if (!query.properties.length && !query.items.length) {
    throw new InputError(USAGE.badOperands, "'traverse eval' needs -getProperty:NAMES or -getItem:TYPES.");
  }
  const options = invocation.workspaceOptions();
  const { entry, framework } = options;
  if (isSolution(entry)) {
    throw new InputError(USAGE.badOperands, 'A solution has no properties or items to print. Name a project.', {
      file: entry,
    });
  }
  const globals = framework ? { ...options.globals, TargetFramework: framework } : options.globals;
  let text = attempt(() => answerAlone(invocation, entry, globals, query));
  if (text instanceof UnknownValue) {
    if (reaches(verbosity, 'detailed'))
      invocation.report(remark(`MSBuild was asked about ${displayPath(entry, cwd)}: ${text.message}`));
    const { withWorkspace } = await import('../with-workspace.js');
    const project = await withWorkspace(options, (workspace) => workspace.oracle.evaluate(entry, globals));
    text = answer(project, query, flags.has('json'));
  }
  if (flags.has('json') || query.items.length || query.properties.length > 1) invocation.print(text, 'json');
  // A script may capture a lone value, so it is altered only where a CI service would obey it.
  else invocation.print(text, detectCiService(invocation.env, cwd) ? 'text' : 'verbatim');
  return 0;
};

function answerAlone({ env, cwd, flags }: Invocation, entry: string, globals: Properties, query: Query): string {
  const evaluator = new Evaluator({ env, cwd, workingFolder: cwd });
  const project = evaluator.evaluate(entry, globals);
  project.validate();
  // The graph is the one before a restore, but eval is to print what dotnet prints now.
  const extensions = project.sdks.length ? fixSlashes(project.property('MSBuildProjectExtensionsPath')) : '';
  const restored = extensions ? evaluator.disk.list(resolve(entry, '..', extensions)) : [];
  if (restored.some(({ name }) => name.startsWith(`${fileName(entry)}.`) && /\.(props|targets)$/.test(name))) {
    throw unknown('it imports the files of a restore');
  }
  return answer(project, query, flags.has('json'));
}
