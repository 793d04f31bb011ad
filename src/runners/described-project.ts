import { basename, dirname } from 'node:path';
import type { Position } from '../diagnostics/diagnostic.js';
import { entries } from '../graph/values.js';
import { escape, unescape } from '../msbuild/escaping.js';
import { isDerivedFromPath, isWellKnown, metadataOfDefiningFile, metadataOfPath } from '../msbuild/items/well-known.js';
import type { Item, Project, Properties, Target } from '../msbuild/model.js';
import type { Environment } from '../platform/environment.js';
import { isInside } from '../platform/paths.js';
import { itemPosition } from './item-position.js';
import type { Description } from './worker/protocol.js';

type Table = Readonly<Record<string, string | undefined>>;

/** MSBuild's evaluation, readable as the TypeScript evaluator's is. */
export function describedProject(
  path: string,
  globals: Properties,
  description: Description,
  env: Environment,
): Project {
  const properties = byLowerCase({ ...env, ...description.properties });
  const property = (name: string): string => properties.get(name.toLowerCase()) ?? '';
  const installation = property('NetCoreRoot') || property('MSBuildToolsPath');
  const outsideSdk = (file: string): boolean =>
    !isInside(installation, file) && !/[\\/]workers[\\/][^\\/]+[\\/]sdk[\\/]/.test(file);
  const targets = description.targets.map(({ name, file, line, column, before, after }): [string, Target] => [
    name.toLowerCase(),
    {
      name,
      position: { file, line, column },
      beforeTargets: entries(before),
      afterTargets: entries(after),
      mayRun: true,
    },
  ]);
  const own = new Map(targets);
  return {
    path,
    globals,
    property,
    items: (type) =>
      description.items
        .filter((item) => item.type.toLowerCase() === type.toLowerCase())
        .map((item) => itemOf(item, path)),
    sdks: sdksOf(description.imports, property),
    imports: description.imports.filter(outsideSdk),
    targets: own,
    initialTargets: description.initialTargets.filter((name) => own.has(name.toLowerCase())),
    defaultTargets: description.defaultTargets,
  };
}

/** A kept description must not answer with yesterday's value for a variable that the project never reads. */
export function withoutEnvironment(description: Description, env: Environment): Description {
  const own = Object.entries(description.properties).filter(([name, value]) => env[name] !== value);
  return { ...description, properties: Object.fromEntries(own) };
}

function itemOf({ type, include, file, recursiveDir, metadata }: Description['items'][number], project: string): Item {
  const custom = byLowerCase(metadata);
  let position: Position | undefined;
  const wellKnown = (key: string): string => {
    if (key === 'recursivedir') return recursiveDir;
    return unescape(
      isDerivedFromPath(key)
        ? metadataOfPath(key, escape(include), dirname(project))
        : metadataOfDefiningFile(key, file),
    );
  };
  return {
    include,
    get position(): Position {
      return (position ??= itemPosition(/[\\/]sdk[\\/]Project\.targets$/.test(file) ? project : file, type, include));
    },
    metadata: (name) =>
      custom.get(name.toLowerCase()) ?? (isWellKnown(name.toLowerCase()) ? wellKnown(name.toLowerCase()) : ''),
    metadataNames: () => Object.keys(metadata),
  };
}

/** An SDK is `Name/Sdk/Sdk.props` where it is installed, and `name/version/Sdk/Sdk.props` as a package. */
function sdksOf(imports: readonly string[], property: (name: string) => string): string[] {
  if (property('UsingMicrosoftTraversalSdk') === 'true') return ['Microsoft.Build.Traversal', 'Microsoft.NET.Sdk'];
  const folders = imports
    .filter((file) => /[\\/]Sdk[\\/]Sdk\.props$/i.test(file))
    .map((file) => dirname(dirname(file)));
  return folders.map((folder) => basename(/^\d/.test(basename(folder)) ? dirname(folder) : folder));
}

function byLowerCase(table: Table): Map<string, string | undefined> {
  return new Map(Object.entries(table).map(([name, value]) => [name.toLowerCase(), value]));
}
