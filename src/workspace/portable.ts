import { sep } from 'node:path';
import { escape } from '../msbuild/escaping.js';
import type { Properties } from '../msbuild/model.js';
import type { Environment } from '../platform/environment.js';
import { packagesFolder } from '../runners/worker/launch.js';

/** The SDK's own switches for outputs that depend on neither the checkout's folder nor the commit. */
export function portableGlobals(root: string, env: Environment): Properties {
  // The compilers read a doubled comma or equals sign as a plain one.
  const map = (folder: string, to: string): string => `${escape((folder + sep).replace(/[,=]/g, '$&$&'))}=${to}`;
  return {
    PathMap: [map(packagesFolder(env), '/_packages/'), map(root, '/_/')].join(','),
    DeterministicSourcePaths: 'false',
    EnableSourceControlManagerQueries: 'false',
    EnableSourceLink: 'false',
    IncludeSourceRevisionInInformationalVersion: 'false',
  };
}
