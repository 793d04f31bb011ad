import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { eventually } from '../support/liveness.js';
import { installed, testWith } from '../support/programs.js';
import { library, traversal } from '../support/projects.js';
import { PACKAGE_ROOT, Repository, repository } from '../support/repository.js';

/** A folder and a file in it that spell the end of a script, then an element that would run one. */
const TAG = '<img src=x onerror=document.title=1>';
const TAG_PATH = `src/</script>${TAG}/${TAG}.csproj`;
const SKIP_RULE = `<Target Name="ShouldSkipProject" Returns="@(ProjectToSkip)">
  <ItemGroup><ProjectToSkip Include="$(MSBuildProjectFullPath)" Message="Only on &lt;b&gt;Windows." /></ItemGroup>
</Target>`;
const STEPS = `<PropertyGroup><TraversalSkipUnsupportedProjects>true</TraversalSkipUnsupportedProjects></PropertyGroup>
<ItemGroup>
  <TraverseCommand Include="fonts" Build="node -v" />
  <TraverseCommand Include="site" Build="node -v" After="fonts" />
</ItemGroup>`;

const repo = new Repository({
  'dirs.proj': traversal(['src/dirs.proj', 'Win/Win.csproj'], STEPS),
  'src/dirs.proj': traversal(['**/*.csproj']),
  'src/Core/Core.csproj': library(),
  'src/Api/Api.csproj': library(['../Core/Core.csproj']),
  'src/App/App.csproj': library(['../Api/Api.csproj']),
  [TAG_PATH]: library(),
  'Win/Win.csproj': library([], SKIP_RULE),
  'fonts/.keep': '',
  'site/.keep': '',
});
const BROWSERS = [process.env.CHROMIUM ?? 'chromium', 'chromium-browser', 'google-chrome'];
const test = testWith(...BROWSERS);
let browser: Browser;

beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: installed(...BROWSERS),
  });
  await repo.commit();
  repo.write({ 'src/Api/New.cs': '' });
  expect(await repo.traverse(['build', '--project', 'site', '--no-restore'])).toMatchObject({ code: 0 });
  expect(await repo.traverse(['graph', '--affected', '--base', 'main', '-o', '../graph.html'])).toMatchObject({
    code: 0,
  });
});

afterAll(async () => {
  await browser?.close();
  await repo.remove();
});

/** Whatever a test does, the page must ask for nothing but itself, and raise no error. */
async function open(file = repo.path('../graph.html')) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const url = pathToFileURL(file).href;
  const faults: string[] = [];
  page.on('request', (request) => request.url() !== url && faults.push(request.url()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const boxes = async (page: Page, kind = '') =>
  (await page.locator(`.box${kind} > text:not(.note)`).allTextContents()).sort();
const section = (page: Page, name: string) =>
  page.getByRole('region', { name }).getByRole('listitem').allTextContents();
const selectedName = (page: Page) => page.locator('#details h2').textContent();

test('a click shows references and dependants, and each is a link', async () => {
  const page = await open();
  await page.locator('.box[data-path="src/Api/Api.csproj"]').click();
  expect([await section(page, 'References'), await section(page, 'Dependants')]).toEqual([['Core'], ['App']]);
  expect(await boxes(page, ':not(.faded)')).toEqual(['Api', 'App', 'Core']);
  await page.locator('#details').getByRole('button', { name: 'Core' }).click();
  expect(await selectedName(page)).toBe('Core');
});

test('search, selection and folding work by keyboard', async () => {
  const page = await open();
  for (const key of ['/', 'a', 'p']) await page.keyboard.press(key);
  expect(await page.locator('.item:not(.fold) .name').allTextContents()).toEqual(['Api', 'App']);
  expect(await boxes(page, ':not(.faded)')).toEqual(['Api', 'App']);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  expect(await selectedName(page)).toBe('App');

  for (const key of ['Escape', 'Escape', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  expect(await boxes(page)).toEqual(['Win', 'fonts', 'site', 'src']);
});

test('skipped and affected projects are marked', async () => {
  const page = await open();
  await page.locator('.box.skipped').click();
  expect(await page.getByRole('region', { name: 'Skipped' }).textContent()).toContain('Only on <b>Windows.');
  expect(await boxes(page, '.affected')).toEqual(expect.arrayContaining(['Api', 'App']));
  await page.getByRole('button', { name: 'Affected only' }).click();
  expect(await boxes(page)).not.toContain('Core');
});

test('the timeline has the last run and its critical path', async () => {
  const page = await open();
  const chain = page.getByRole('navigation', { name: 'Critical path' }).getByRole('button');
  expect(await chain.allTextContents()).toEqual([
    expect.stringMatching(/^fonts \d/),
    expect.stringMatching(/^site \d/),
  ]);
  await page.locator('.bar.critical[data-path="site"]').click();
  expect(await section(page, 'Last run')).toEqual([expect.stringContaining('build: ran')]);
});

test('names that look like tags stay text', async () => {
  const page = await open();
  await page.getByRole('treeitem', { name: TAG }).click();
  expect(await page.locator('#details').textContent()).toContain(TAG_PATH);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.title()).toBe('repo/dirs.proj: project graph');
});

test("it follows the system's light or dark, until the reader chooses", async () => {
  const page = await open();
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  await eventually(background).not.toBe(light);
  await page.getByRole('button', { name: 'Light / dark' }).click();
  await eventually(background).toBe(light);
});

test('550 projects open folded, and a search draws one with its relatives', async () => {
  const big = repository();
  await big.start(process.execPath, [`${PACKAGE_ROOT}/bench/make-repo.mjs`, '.', '500', '1']).result;
  await big.traverse(['graph', '--format', 'html', '-o', 'graph.html']);
  const page = await open(big.path('graph.html'));
  expect(await boxes(page)).toEqual([...[0, 1, 2, 3, 4].map((layer) => `src/Layer${layer}`), 'test']);

  await page.getByRole('searchbox').fill('lib109');
  await page.keyboard.press('Enter');
  expect(await selectedName(page)).toBe('Lib109');
  expect(await boxes(page)).toEqual(expect.arrayContaining(['Lib109.Tests', ...(await section(page, 'References'))]));
  await page.getByRole('button', { name: 'Unfold all' }).click();
  expect(await page.locator('.box').count()).toBe(550);
});
