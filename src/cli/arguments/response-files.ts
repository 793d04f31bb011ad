import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError, type Position } from '../../diagnostics/diagnostic.js';
import { decodeText } from '../../msbuild/text-files.js';
import type { Environment } from '../../platform/environment.js';
import { findAbove } from '../../platform/files.js';
import { splitOutsideQuotes, unquote } from '../../platform/quoting.js';

/** A word of the command line. One from a response file has a position, and still has its quotes. */
export interface Word {
  readonly text: string;
  readonly at?: Position;
}

export function textOf(word: Word): string {
  return word.at ? unquote(word.text) : word.text;
}

export interface Surroundings {
  readonly cwd: string;
  readonly env: Environment;
}

/** Replaces each `@file` before `--` by the words of that file. */
export function expand(words: readonly Word[], around: Surroundings, open: readonly string[] = []): Word[] {
  const end = words.findIndex(({ text }) => text === '--');
  return words.flatMap((word, index) => {
    const text = textOf(word);
    if (!text.startsWith('@') || (end >= 0 && index > end)) return word;
    const file = resolve(around.cwd, text.slice(1));
    if (open.includes(file)) {
      throw new InputError(USAGE.badResponseFile, `${text} includes itself. Remove this line.`, word.at);
    }
    return expand(wordsOf(file, around.env, word.at), around, [...open, file]);
  });
}

/** The files that MSBuild reads unasked for a project in this folder, weakest first. */
export function automaticResponseFiles(folder: string): string[] {
  const own = join(folder, 'MSBuild.rsp');
  return [findAbove(folder, 'Directory.Build.rsp') ?? [], existsSync(own) ? own : []].flat();
}

function wordsOf(file: string, env: Environment, namedAt?: Position): Word[] {
  return read(file, namedAt)
    .split(/\r\n?|\n/)
    .flatMap((raw, index) => {
      if (raw.trimStart().startsWith('#')) return [];
      const line = raw.replace(/%MSBuildThisFileDirectory%/gi, () => join(dirname(file), sep));
      const at = { file, line: index + 1 };
      return splitOutsideQuotes(withVariables(line, env), ' \t').map((text) => ({ text, at }));
    });
}

/** `%NAME%`, as .NET expands it: the closing sign of an unknown name may open the next one. */
function withVariables(line: string, env: Environment): string {
  const parts = line.split('%');
  let result = parts[0] ?? '';
  for (let i = 1; i < parts.length; i++) {
    const name = parts[i] ?? '';
    const value = i + 1 < parts.length && Object.hasOwn(env, name) ? env[name] : undefined;
    result += value === undefined ? `%${name}` : value + (parts[++i] ?? '');
  }
  return result;
}

function read(file: string, namedAt?: Position): string {
  try {
    return decodeText(readFileSync(file));
  } catch (thrown) {
    const cause = (thrown as NodeJS.ErrnoException).code === 'ENOENT' ? 'does not exist' : 'cannot be read';
    throw new InputError(USAGE.badResponseFile, `The response file ${file} ${cause}. Check the path after @.`, namedAt);
  }
}
