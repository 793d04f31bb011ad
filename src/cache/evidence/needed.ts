import type { Need } from '../../runners/builder.js';
import type { Ledger } from '../ledger.js';
import { filesOf } from '../record.js';

/** The files and folders that belong to the tasks which a run needed. */
export interface Needed {
  readonly files: ReadonlySet<string>;
  readonly folders: readonly string[];
  /** Of `files`, those of the builds that the run went on from, as a pack does. */
  readonly inherited: ReadonlySet<string>;
  /** Of `inherited`, those that the need itself stands for: what such a build made, but not what it copied. */
  readonly covered: ReadonlySet<string>;
}

export function neededBy(needs: readonly Need[], { records }: Ledger): Needed {
  const all = needs.flatMap(({ task }) => records.get(task) ?? []);
  const continued = needs.flatMap(({ task, depth }) => (depth === 'surface' ? [] : (records.get(task) ?? [])));
  return {
    files: new Set(all.flatMap(filesOf)),
    folders: [...new Set(all.flatMap(({ folders }) => folders))],
    inherited: new Set(continued.flatMap(filesOf)),
    covered: new Set(continued.flatMap(({ outputs }) => outputs.map(({ path }) => path))),
  };
}
