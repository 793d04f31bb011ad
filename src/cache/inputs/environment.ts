import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../../platform/environment.js';
import { writeAtomic } from '../../platform/files.js';
import { privateFolder } from '../../platform/folders.js';
import { digest } from '../digest.js';
import type { Disk } from '../disk.js';
import type { Places } from '../places.js';

/** The SDK reads these only to find the machine's own folders and tools, or to deploy. */
const MACHINE = /^(home|userprofile|username|temp|localappdata|windir|dotnet_host_path|msbuild(extensions|sdks)path)$/;

const END = '.';

/**
 * Any variable is a property, and MSBuild does not tell which are read inside targets, or read while unset. So a
 * variable counts as read when a project, an import or the SDK spells its name as `$(Name`.
 */
export class Variables {
  private readonly values = new Map<string, string>();
  private readonly mentions = new Map<string, { stamp: string; names: readonly string[] }>();
  private sdkNames?: string;
  private present?: readonly { name: string; key: string; sdk: boolean }[];

  constructor(
    private readonly env: Environment,
    private readonly places: Places,
    private readonly disk: Disk,
  ) {}

  /** The names that these files spell and the SDK does not, as the subject of an input. */
  subjectFor(files: readonly string[], others: readonly string[]): string {
    const spelled = files.flatMap((file) => this.namesIn(file));
    return [...new Set([...spelled, ...others.map((name) => name.toLowerCase())])].sort().join(' ');
  }

  /** Each variable that is set, with a digest of its value. A name in `subject` may end in `*`. */
  valueOf(subject: string): string {
    let value = this.values.get(subject);
    if (value !== undefined) return value;
    const names = new Set(subject.split(' '));
    const prefixes = [...names].filter((name) => name.endsWith('*')).map((name) => name.slice(0, -1));
    this.present ??= Object.keys(this.env)
      .sort()
      .map((name) => ({ name, key: name.toLowerCase(), sdk: this.sdkSpells(name.toLowerCase()) }));
    const read = this.present.filter(
      ({ key, sdk }) => sdk || names.has(key) || prefixes.some((prefix) => key.startsWith(prefix)),
    );
    value = read
      .map(({ name }) => `${name}=${digest(this.places.abstract(this.env[name] ?? '')).slice(0, 16)}`)
      .join('/');
    this.values.set(subject, value);
    return value;
  }

  private namesIn(file: string): readonly string[] {
    const stamp = this.disk.stamp(file);
    let known = this.mentions.get(file);
    if (known?.stamp !== stamp) {
      const own = !this.places.isImmutable(file);
      const names = [...namesSpelled(this.disk.text(file))].filter((name) =>
        MACHINE.test(name) ? own : !this.sdkSpells(name),
      );
      this.mentions.set(file, (known = { stamp, names }));
    }
    return known.names;
  }

  private sdkSpells(name: string): boolean {
    return (this.sdkNames ??= this.readSdkNames()).includes(`\n${name}\n`);
  }

  /** Reading all of the SDK's props and targets takes a tenth of a second, so the result is kept. */
  private readSdkNames(): string {
    const { folder, version } = this.places.sdk;
    const file = join(privateFolder(this.env), 'workers', `${version}-${digest(folder).slice(0, 16)}.names`);
    try {
      const kept = readFileSync(file, 'latin1');
      if (kept.endsWith(END)) return kept;
    } catch {
      // There is none yet.
    }
    const names = new Set<string>();
    for (const pending = [folder]; pending.length;) {
      const each = pending.pop() ?? folder;
      for (const entry of this.disk.list(each)) {
        if (entry.folder) pending.push(join(each, entry.name));
        else if (/\.(props|targets)$/i.test(entry.name)) namesSpelled(this.disk.text(join(each, entry.name)), names);
      }
    }
    const text = `\n${[...names].filter((name) => !MACHINE.test(name)).join('\n')}\n${END}`;
    try {
      writeAtomic(file, text);
    } catch {
      // It is worked out again next time.
    }
    return text;
  }
}

function namesSpelled(text: string, names = new Set<string>()): Set<string> {
  for (const [, name = ''] of text.matchAll(/\$\(\s*([A-Za-z_][\w-]*)/g)) names.add(name.toLowerCase());
  return names;
}
