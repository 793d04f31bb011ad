import { lstatSync, readFileSync, utimesSync } from 'node:fs';
import { removeQuietly, writeAtomic } from '../../platform/files.js';
import { digest } from '../digest.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Output } from '../record.js';
import type { EntryFile } from '../stores/store.js';
import type { StoredFile } from './manifest.js';
import type { Territory } from './territory.js';

/** MSBuild's list of what it has written for a project, by which it cleans. */
const WRITTEN_LIST = /\.FileListAbsolute\.txt$/;

/** Reads an output for an entry. Nothing if it is no longer what was recorded. */
export function fileFor({ path, hash }: Output, { places }: Inputs): { stored: StoredFile; bytes: Buffer } | undefined {
  const stats = lstatSync(path);
  if (!stats.isFile()) return undefined;
  const raw = readFileSync(path);
  const text = places.holdsPaths(path) ? raw.toString() : '';
  const abstract = places.abstract(text);
  const bytes = abstract === text ? raw : Buffer.from(abstract);
  if (hash && digest(bytes) !== hash) return undefined;
  return { stored: { path, hash, executable: (stats.mode & 0o100) !== 0, abstract: abstract !== text }, bytes };
}

export function isIntact(outputs: readonly StoredFile[], files: readonly EntryFile[]): boolean {
  return (
    files.length === outputs.length &&
    files.every(({ bytes }, index) => [undefined, digest(bytes)].includes(outputs[index]?.hash))
  );
}

/** Removes what an earlier build wrote and this entry lacks, as MSBuild's incremental clean would. */
export function removeLeftovers(
  earlier: readonly string[],
  kept: ReadonlySet<string>,
  allowed: Territory,
  { disk }: Inputs,
): void {
  const listed = [...kept].filter((path) => WRITTEN_LIST.test(path)).flatMap((list) => disk.text(list).split(/\r?\n/));
  for (const path of new Set([...earlier, ...listed])) if (!kept.has(path) && allowed(path)) removeQuietly(path);
}

/** All get one fresh time, so that plain MSBuild finds none older than another, or than the sources. */
export function installFiles(
  outputs: readonly StoredFile[],
  files: readonly EntryFile[],
  { disk, places }: Inputs,
): Output[] {
  const now = Date.now() / 1000;
  return outputs.map(({ path, hash, executable, abstract }, index) => {
    const bytes = files[index]?.bytes ?? Buffer.alloc(0);
    writeAtomic(path, abstract ? places.concrete(bytes.toString()) : bytes, executable ? 0o777 : 0o666);
    utimesSync(path, now, now);
    disk.forget(path);
    return hash ? { path, hash, stamp: disk.stamp(path) } : { path };
  });
}
