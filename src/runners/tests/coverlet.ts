import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathProperty } from './launch.js';
import type { TestRequest } from './request.js';

interface Assets {
  readonly packageFolders: Record<string, unknown>;
  readonly targets: Record<string, Record<string, { build?: Record<string, unknown> }>>;
}

/**
 * The folder of the collector behind `--collect "XPlat Code Coverage"`. Its package tells VSTest of it in a target
 * hooked onto VSTest, which does not run here; that target names its own folder, and the restore says where that is.
 */
export function coverletFolder(request: TestRequest): string | undefined {
  const file = pathProperty(request, 'ProjectAssetsFile');
  if (!file || !existsSync(file)) return undefined;
  const { packageFolders, targets } = JSON.parse(readFileSync(file, 'utf8')) as Assets;
  const { TargetFramework = '', TargetFrameworkMoniker = '' } = request.properties;
  const packages = targets[TargetFramework] ?? targets[TargetFrameworkMoniker] ?? Object.values(targets)[0] ?? {};
  const id = Object.keys(packages).find((name) => /^coverlet\.collector\//i.test(name));
  const script = id && Object.keys(packages[id]?.build ?? {})[0];
  if (!id || !script) return undefined;
  return Object.keys(packageFolders)
    .map((folder) => join(folder, id.toLowerCase(), dirname(script)))
    .find((folder) => existsSync(folder));
}
