import { cpSync } from 'node:fs';
import { PACKAGE_ROOT, type Repository } from './repository.js';

/** Copies this package as a fresh clone would hold it. */
export function copyPackage(repo: Repository, folder: string) {
  const built =
    /^[\\/](dist|node_modules|\.git|\.traverse)$|^[\\/]examples[\\/].*[\\/](bin|obj|dist|packages|\.traverse)$/;
  cpSync(PACKAGE_ROOT, repo.path(folder), {
    recursive: true,
    filter: (path) => !built.test(path.slice(PACKAGE_ROOT.length)),
  });
}

/** For npm: ask the registry only for what is not in its cache, and install nothing outside the test's folder. */
export function npmEnvironment(repo: Repository) {
  return {
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_prefix: repo.scratch,
    npm_config_global_prefix: undefined,
    npm_config_local_prefix: undefined,
  };
}
