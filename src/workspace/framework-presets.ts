import { join } from 'node:path';
import type { StateFolder } from '../cache/state/state-folder.js';
import type { GraphLoader } from '../graph/loader.js';
import type { Graph } from '../graph/model.js';
import { presetsFor } from '../msbuild/automatic-parsing.js';
import { escape } from '../msbuild/escaping.js';
import { attempt, UnknownValue } from '../msbuild/unknown.js';
import type { Environment } from '../platform/environment.js';
import { writeAtomic } from '../platform/files.js';

/**
 * Writes the values that projects read under MSBuildAutomaticallyParseTargetFramework, and gives the environment
 * variables that make the workers import them. Where no project does that, it writes and gives nothing.
 */
export function frameworkPresets(graph: Graph, loader: GraphLoader, state: StateFolder, env: Environment): Environment {
  const uses = graph.nodes.flatMap(({ kind, path, globals }) => {
    const project = kind === 'project' ? attempt(() => loader.evaluations.own(path, globals)) : undefined;
    return project instanceof UnknownValue ? [] : (project?.automaticParsing ?? []);
  });
  const folder = uses.length ? state.subfolder('frameworks') : undefined;
  const variables: Record<string, string> = {};
  if (!folder) return variables;
  for (const hook of new Set(uses.map((use) => use.hook))) {
    const file = join(folder, `${hook}.props`);
    writeAtomic(
      file,
      presetsFor(
        uses.filter((use) => use.hook === hook),
        folder,
      ),
    );
    variables[hook] = [escape(file), env[hook]].filter(Boolean).join(';');
  }
  return variables;
}
