import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { copyPackage, npmEnvironment } from './support/package-copy.js';
import { CLI, PACKAGE_ROOT, Repository } from './support/repository.js';

const PAGES = ['README.md', ...readdirSync(join(PACKAGE_ROOT, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const textOf = (page: string) => readFileSync(join(PACKAGE_ROOT, page), 'utf8');

function blocksOf(page: string, language: string) {
  return [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map((match) => match[1]!);
}

const COMMANDS = PAGES.flatMap((page) =>
  blocksOf(page, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
    .map((line) => line.replace(/(^|\s+)#.*/, ''))
    .filter((line) => /^(\w+=\S* )*(traverse|npm) /.test(line))
    .map((line) => ({ page, line })),
);

// The pages share one shop, as a reader's session would, so that most commands find it built.
const shop = new Repository().copy('examples/shop');
const env = { ...npmEnvironment(shop), CI: undefined, TRAVERSE_PROGRAM: CLI };

beforeAll(async () => {
  await shop.commit();
  copyPackage(shop, '../package');
});
afterAll(() => shop.remove());

test.each(COMMANDS)('$page: $line', async ({ line }) => {
  // Left whole, the test scripts would start this very test again.
  const script = line
    .replace(/^npm (test|run test:unit)$/, '$& -- test/diagnostics/nearest')
    .replace(/\btraverse /, 'exec node "$TRAVERSE_PROGRAM" ');
  const running = shop.start('bash', ['-c', script], { cwd: line.startsWith('npm') ? '../package' : '', env });
  const watches = line.includes('--watch');
  if (watches) {
    expect(await running.until(/Watching for changes/)).not.toMatch(/error/);
    running.child.kill('SIGINT');
  }
  const { code, output } = await running.result;
  expect(code, output).toBe(watches ? 130 : 0);
});

test("the API page's script runs", async () => {
  const script = blocksOf('docs/api.md', 'js')[0]!.replace('traverse-build', join(PACKAGE_ROOT, 'dist/index.js'));
  const { code, output } = await shop.start(process.execPath, ['--input-type=module', '-e', script], { env }).result;
  expect(code, output).toBe(0);
  expect(output).toContain('Shop.Core.csproj 0');
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!\w+:|#)([^)#\s]+)/g)].map((match) => match[1]!);
  expect(targets.filter((target) => !existsSync(join(PACKAGE_ROOT, dirname(page), target)))).toEqual([]);
});
