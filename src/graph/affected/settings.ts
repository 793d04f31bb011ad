import { basename, dirname, join } from 'node:path';
import type { Disk } from '../../msbuild/disk.js';
import type { Project } from '../../msbuild/model.js';
import { readText } from '../../msbuild/text-files.js';
import { isInside } from '../../platform/paths.js';
import type { Graph } from '../model.js';
import { ancestorsOf, type Changes } from './changes.js';
import type { Change } from './git.js';

/** What the tasks of packages look for above a project. */
const SOUGHT = [
  { id: /^Nerdbank\.GitVersioning$/i, names: ['version.json', 'version.txt'] },
  { id: /(^|\.)Fody$/i, names: ['fodyweavers.xml'] },
  { id: /^GitVersion\.MsBuild$/i, names: ['gitversion.yml', 'gitversion.yaml'] },
];

/** Changes of the files that no project names: tools find them by looking upwards. */
export class SettingsFiles {
  private readonly compiler: readonly Change[];
  private readonly tools: readonly Change[];
  private readonly sought: readonly { change: Change; id: RegExp }[];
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
    this.sought = SOUGHT.flatMap(({ id, names }) => changes.named(...names).map((change) => ({ change, id })));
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

  /** A nearer file of such a package may inherit from those further up. */
  ofPackages(project: Project): Change | undefined {
    const uses = (id: RegExp): boolean => project.items('PackageReference').some(({ include }) => id.test(include));
    return this.sought.find(({ change, id }) => isInside(dirname(change.path), project.path) && uses(id))?.change;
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
