import { basename, dirname, join } from 'node:path';
import type { Disk } from '../../msbuild/disk.js';
import type { Project } from '../../msbuild/model.js';
import { readText } from '../../msbuild/text-files.js';
import { isInside } from '../../platform/paths.js';
import type { Graph } from '../model.js';
import { ancestorsOf, type Changes } from './changes.js';
import type { Change } from './git.js';

/** Changes of the files that no project names: tools find them by looking upwards. */
export class SettingsFiles {
  private readonly compiler: readonly Change[];
  private readonly tools: readonly Change[];
  private readonly versions: readonly Change[];
  /** One that governs the whole command. */
  readonly global: Change | undefined;

  constructor(
    changes: Changes,
    private readonly disk: Disk,
    { entry }: Graph,
    cwd: string,
  ) {
    this.compiler = changes.named('.editorconfig', '.globalconfig');
    this.tools = changes.named('global.json', 'nuget.config');
    this.versions = changes.named('version.json', 'version.txt');
    // The current folder picks the SDK, and a solution's folder the package sources of all its projects.
    const solution = entry.kind === 'traversal' && entry.solution;
    this.global =
      changes.named('global.json').find((change) => this.governs(change, join(cwd, 'global.json'))) ??
      changes
        .named('directory.build.rsp', ...(solution ? ['nuget.config'] : []))
        .find((change) => this.governs(change, entry.path));
  }

  ofProject(path: string): Change | undefined {
    return this.tools.find((change) => this.governs(change, path)) ?? this.ofSources(() => [path]);
  }

  /** The compiler looks for its settings above each source file, a linked one too. */
  ofSources(sources: () => readonly string[]): Change | undefined {
    if (!this.compiler.length) return undefined;
    const paths = sources();
    return this.compiler.find((change) => paths.some((path) => this.governs(change, path)));
  }

  /** Nerdbank.GitVersioning reads its files above a project, and a nearer one may inherit from those further up. */
  ofVersioning(project: Project): Change | undefined {
    const change = this.versions.find(({ path }) => isInside(dirname(path), project.path));
    const reads = (): boolean =>
      project.items('PackageReference').some(({ include }) => /^Nerdbank\.GitVersioning$/i.test(include));
    return change && reads() ? change : undefined;
  }

  private governs({ path: settings }: Change, path: string): boolean {
    if (!isInside(dirname(settings), path)) return false;
    const nearer = ancestorsOf(path).filter((folder) => !isInside(folder, settings));
    return !nearer.some((folder) => this.endsSearch(join(folder, basename(settings))));
  }

  private endsSearch(file: string): boolean {
    const name = basename(file).toLowerCase();
    if (name === 'nuget.config' || name === '.globalconfig' || this.disk.kind(file) !== 'file') return false;
    return name !== '.editorconfig' || /^\s*root\s*=\s*true\s*$/im.test(readText(file).split(/^\s*\[/m)[0] ?? '');
  }
}
