// The recorded evaluation cases, through the real `eval` command but in this process, and with no MSBuild to ask.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { evaluate } from '../../src/cli/commands/eval.js';
import { readInvocation } from '../../src/cli/invocation.js';
import { InputError } from '../../src/diagnostics/diagnostic.js';
import { WELL_KNOWN } from '../../src/msbuild/items/well-known.js';
import { PACKAGE_ROOT, repository } from '../support/repository.js';

vi.mock('../../src/cli/with-workspace.js', () => ({
  withWorkspace: () => Promise.reject(new Error('MSBuild was asked')),
}));

const FOLDER = join(PACKAGE_ROOT, 'test/cases/evaluation');

function read(name: string) {
  const [head = '', ...parts] = readFileSync(join(FOLDER, name), 'utf8').split(/^-- (.+) --\n/m);
  const files: Record<string, string> = {};
  for (let i = 0; i < parts.length; i += 2) files[parts[i]!] = parts[i + 1]!;
  const { '=result': result, ...sources } = files;
  const field = (key: string) => [...head.matchAll(new RegExp(`^${key}: (.*)$`, 'gm'))].map((match) => match[1]!);
  const words = field('run')[0]!.match(/'[^']*'|\S+/g)!;
  return {
    sources,
    expected: JSON.parse(result!),
    args: words.slice(1).map((word) => word.replace(/^'(.*)'$/, '$1')),
    cwd: field('cwd')[0],
    env: Object.fromEntries(field('env').map((pair) => pair.split(/=(.*)/, 2))),
  };
}

function recorded(output: string) {
  if (!output.startsWith('{')) return { outcome: 'success', text: output.trimEnd() };
  const parsed = JSON.parse(output);
  for (const item of Object.values<Record<string, string>[]>(parsed.Items ?? {}).flat()) {
    for (const name of WELL_KNOWN) Reflect.deleteProperty(item, name);
  }
  return { outcome: 'success', properties: parsed.Properties, items: parsed.Items };
}

test.each(readdirSync(FOLDER))('%s', async (name) => {
  const { sources, expected, args, cwd, env } = read(name);
  const repo = repository(sources);
  let output = '';
  const invocation = readInvocation('eval', [...args, '-v:detailed'], { cwd: repo.path(cwd), env })!;
  const report = ({ message }: { message: string }) => expect.fail(message);
  try {
    await evaluate({ ...invocation, report, print: (text) => (output += text) });
  } catch (thrown) {
    if (!(thrown instanceof InputError) || expected.outcome !== 'failure') throw thrown;
    expect(thrown.diagnostic).toMatchObject({ code: expect.stringMatching(/^TRV1/), line: expect.any(Number) });
    return;
  }
  expect(recorded(output.replaceAll(repo.root, '{root}').replaceAll(repo.root.slice(1), '{root}'))).toEqual(expected);
});
