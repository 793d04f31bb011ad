import { homedir } from 'node:os';
import { dirname } from 'node:path';
import type { Environment } from '../platform/environment.js';
import { isInside } from '../platform/paths.js';
import type { Sdk } from '../runners/dotnet/sdk.js';
import { packagesFolder } from '../runners/worker/launch.js';

/** The folders that differ from machine to machine. Under `--portable`, what is hashed or shared names none of them. */
export class Places {
  private readonly immutable: readonly string[];
  /** Each spelling of a folder, longest first, with the mark that stands for it. */
  private readonly marks = new Map<string, string>();
  private readonly spellings = new Map<string, string>();
  private readonly pattern?: RegExp;

  constructor(
    readonly root: string,
    readonly sdk: Sdk,
    env: Environment,
    readonly portable: boolean,
  ) {
    const packages = packagesFolder(env);
    // A repository may keep its own SDK, or be kept among packages; only what lies apart from it is taken on trust.
    this.immutable = [sdk.root, packages].filter((folder) => !isInside(folder, root));
    if (!portable) return;
    const folders = Object.entries({ root, packages, dotnet: sdk.root, home: homedir() })
      .filter(([, folder]) => dirname(folder) !== folder)
      .sort(([, a], [, b]) => b.length - a.length);
    for (const [name, folder] of folders) {
      const forms = {
        '': folder,
        ':json': JSON.stringify(folder).slice(1, -1),
        ':slashes': folder.replaceAll('\\', '/'),
      };
      for (const [form, spelling] of Object.entries(forms)) {
        const mark = `{traverse:${name}${form}}`;
        this.spellings.set(mark, spelling);
        if (!this.marks.has(spelling)) this.marks.set(spelling, mark);
      }
    }
    const any = [...this.marks.keys()].map((spelling) => spelling.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')).join('|');
    this.pattern = new RegExp(`(?<![\\w.-])(?:${any})(?![\\w.-])`, 'g');
  }

  /** Whether a file belongs to the SDK or a package, where one name always means one content. */
  isImmutable(path: string): boolean {
    return this.immutable.some((folder) => isInside(folder, path));
  }

  abstract(text: string): string {
    return this.pattern ? text.replace(this.pattern, (spelling) => this.marks.get(spelling) ?? spelling) : text;
  }

  concrete(text: string): string {
    return this.pattern ? text.replace(/\{traverse:[a-z:]+\}/g, (mark) => this.spellings.get(mark) ?? mark) : text;
  }

  abstractAll<T>(value: T): T {
    return this.pattern ? mapStrings(value, (text) => this.abstract(text)) : value;
  }

  concreteAll<T>(value: T): T {
    return this.pattern ? mapStrings(value, (text) => this.concrete(text)) : value;
  }

  /** Whether a file is of a kind that MSBuild and NuGet generate with full paths in it. */
  holdsPaths(path: string): boolean {
    return this.portable && /\.(json|props|targets|editorconfig|txt|nuspec|rsp)$/i.test(path);
  }
}

function mapStrings<T>(value: T, change: (text: string) => string): T {
  return JSON.parse(JSON.stringify(value, (_, each: unknown) => (typeof each === 'string' ? change(each) : each))) as T;
}
