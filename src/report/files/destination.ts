import { accessSync, constants, existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { SCAFFOLD } from '../../diagnostics/codes/scaffold.js';
import { InputError, messageOf } from '../../diagnostics/diagnostic.js';
import { makeFolder, writeAtomic } from '../../platform/files.js';
import { remedyFor } from '../../platform/refusals.js';

function writing(file: string, action: () => void): void {
  try {
    makeFolder(dirname(file));
    action();
  } catch (thrown) {
    const remedy = remedyFor(thrown) ?? 'Name a file in a folder that you can write to.';
    const message = `This file cannot be written (${messageOf(thrown)}). ${remedy}`;
    throw new InputError(SCAFFOLD.unwritableFile, message, { file });
  }
}

/** Fails before a long run, not after it. */
export function prepareDestination(file: string): void {
  writing(file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    accessSync(existing ? file : dirname(file), constants.W_OK);
  });
}

/** Writes in place, not by a rename, so that the file may be a pipe or a device. */
export function writeDestination(file: string, text: string): void {
  writing(file, () => writeFileSync(file, text));
}

/** For a file that people keep: a full disk leaves the old one, or none. A link stays, and its target is replaced. */
export function replaceDestination(file: string, text: string): void {
  writing(file, () => writeAtomic(existsSync(file) ? realpathSync(file) : file, text));
}
