import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import { postOrder } from '../graph/order.js';
import { removeQuietly } from '../platform/files.js';
import { referencesOf, type Restoration, type Restorer } from '../runners/restore/nuget.js';
import { assetsFile, type Spec } from '../runners/restore/specs.js';
import type { Outcome } from '../schedule/events.js';
import type { TaskContext } from '../schedule/runner.js';
import { digestOf } from './digest.js';
import { changesOf, isRestamped } from './inputs/comparison.js';
import { explain } from './inputs/explain.js';
import type { Memory, Policy } from './memory.js';
import { type Input, moved, type Subject } from './record.js';

/** What one project's last good restore rested on, and left. The products are never cached: they hold machine paths. */
interface RestoreRecord {
  /** Of its spec and those of all that it references. */
  readonly specs: string;
  /** The products count among them: one that is changed or gone calls for a restore just as well. */
  readonly inputs: readonly Input[];
  readonly warnings: readonly Diagnostic[];
}

/** Restores only the projects whose specs, configuration, packages or restore products have changed. */
export class CachingRestorer implements Restorer {
  constructor(
    private readonly inner: Restorer,
    private readonly memory: Memory,
    private readonly policy: Policy,
  ) {}

  async restore(restoration: Restoration, context: TaskContext): Promise<Outcome> {
    const digests = this.digestsOf(restoration);
    const stale = new Map<Spec, string>();
    const warnings: Diagnostic[] = [];
    const always = this.policy.force ?? (restoration.forced ? 'it was forced' : undefined);
    for (const spec of restoration.wanted) {
      const record = this.memory.state.read(recordName(spec)) as RestoreRecord | undefined;
      const reason = always ?? this.whyStale(spec, record, digests.get(spec));
      if (reason) stale.set(spec, reason);
      else warnings.push(...(record?.warnings ?? []));
    }
    const [reason] = stale.values();
    if (!reason) return { status: 'up-to-date', reason: 'nothing changed', diagnostics: warnings };
    if (this.policy.dryRun) return { status: 'ran', reason, diagnostics: [] };

    const wanted = [...stale.keys()];
    for (const spec of wanted) this.discardDamaged(spec);
    const start = Date.now();
    const outcome = await this.inner.restore({ ...restoration, wanted, reason }, context);
    this.memory.inputs.disk.forget();
    if (outcome.status === 'ran') for (const spec of wanted) this.save(spec, digests.get(spec) ?? '', outcome, start);
    return { ...outcome, diagnostics: [...warnings, ...outcome.diagnostics] };
  }

  private digestsOf({ wanted, specs }: Restoration): Map<Spec, string> {
    const digests = new Map<Spec, string>();
    for (const spec of postOrder(wanted, (each) => referencesOf(each, specs))) {
      const own = this.memory.ledger.valueOf({ task: spec.task, depth: 'surface' });
      digests.set(spec, digestOf([own, referencesOf(spec, specs).map((each) => digests.get(each))]));
    }
    return digests;
  }

  private whyStale(spec: Spec, record: RestoreRecord | undefined, specs: string | undefined): string | undefined {
    if (!record) return `there is no record of restoring ${displayPath(spec.path)}`;
    if (record.specs !== specs) return `the packages or references of ${displayPath(spec.path)} changed`;
    const inputs = record.inputs.map((input) => this.memory.inputs.reread(input));
    const [change] = changesOf(record.inputs, inputs);
    if (change) return explain(change.was, change.now);
    if (isRestamped(record.inputs, inputs) && !this.policy.dryRun)
      this.memory.state.write(recordName(spec), { ...record, inputs });
    return undefined;
  }

  /** NuGet takes its own note's word that the products are sound, so the note goes whenever traverse doubts them. */
  private discardDamaged({ outputFolder }: Spec): void {
    if (!outputFolder) return;
    removeQuietly(join(outputFolder, NOTE));
    // NuGet reads the old assets file before it writes the new, and fails on one that was cut short.
    if (this.json(assetsFile(outputFolder)) === undefined) removeQuietly(assetsFile(outputFolder));
  }

  private json(file: string): unknown {
    try {
      return JSON.parse(this.memory.inputs.disk.text(file));
    } catch {
      return undefined;
    }
  }

  private save(spec: Spec, specs: string, { diagnostics }: Outcome, start: number): void {
    const { inputs, state } = this.memory;
    const file = (name: string): Subject => ({ kind: 'file', name });
    const configuration = spec.configFiles.map(file).map((subject) => {
      const input = inputs.read(subject);
      return inputs.disk.changedSince(subject.name, start) ? moved(input) : input;
    });
    const products = [...productsOf(spec), ...lockFilesOf(spec)].map(file);
    const packages = this.packagesOf(spec).map((name): Subject => ({ kind: 'exists', name, detail: 'file' }));
    const record: RestoreRecord = {
      specs,
      inputs: [...configuration, ...[...products, ...packages].map((subject) => inputs.read(subject))],
      warnings: diagnostics.filter(({ severity, file }) => severity === 'warning' && file === spec.path),
    };
    state.write(recordName(spec), record);
  }

  /** One file of each package, by which NuGet itself tells that the package is still unpacked. */
  private packagesOf({ outputFolder }: Spec): string[] {
    const note = this.json(join(outputFolder, NOTE)) as { expectedPackageFiles?: string[] } | undefined;
    return note?.expectedPackageFiles ?? [];
  }
}

const NOTE = 'project.nuget.cache';

function recordName({ task }: Spec): string {
  return `${task.id} restored`;
}

function productsOf({ path, outputFolder }: Spec): string[] {
  const imports = ['props', 'targets'].map((kind) => join(outputFolder, `${basename(path)}.nuget.g.${kind}`));
  return outputFolder ? [assetsFile(outputFolder), ...imports] : [];
}

function lockFilesOf({ path, lockFile }: Spec): string[] {
  const stem = basename(path, extname(path)).replaceAll(' ', '_');
  const names = lockFile ? [lockFile] : ['packages.lock.json', `packages.${stem}.lock.json`, 'packages.config'];
  return names.map((name) => resolve(dirname(path), name));
}
