import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Places } from '../../src/cache/places.js';

const [ROOT, ELSEWHERE, DOTNET, PACKAGES] = ['/ci/repo', '/me/a (b)', '/opt/dotnet', '/opt/packages'].map((path) =>
  resolve(path),
);
const sdk = { dotnet: join(DOTNET, 'dotnet'), root: DOTNET, version: '10.0.100', folder: join(DOTNET, 'sdk') };
const placesOf = (root: string, packages = PACKAGES, portable = true) =>
  new Places(root, sdk, { NUGET_PACKAGES: packages }, portable);

test("one checkout's folders become another's", () => {
  const text = (root: string, packages: string) => `<A>${join(root, 'a.cs')};${root}</A> "${join(packages, 'p')}"`;
  const theirs = join(ELSEWHERE, '.packages');
  const abstract = placesOf(ROOT).abstract(text(ROOT, PACKAGES));
  expect(placesOf(ELSEWHERE, theirs).abstract(text(ELSEWHERE, theirs))).toBe(abstract);
  expect(placesOf(ELSEWHERE, theirs).concrete(abstract)).toBe(text(ELSEWHERE, theirs));
});

test('a longer name that holds the folder is another folder', () => {
  const text = `${ROOT}2 ${ROOT}.old ${ROOT}-b mnt${ROOT}`;
  expect(placesOf(ROOT).abstract(text)).toBe(text);
});

test('every string of a value is moved', () => {
  const value = (root: string) => ({ list: [join(root, 'a')], deep: { path: root, size: 1 } });
  expect(placesOf(ELSEWHERE).concreteAll(placesOf(ROOT).abstractAll(value(ROOT)))).toEqual(value(ELSEWHERE));
});

test('without --portable, paths stay', () => {
  const places = placesOf(ROOT, PACKAGES, false);
  expect([places.abstract(ROOT), places.holdsPaths('project.assets.json')]).toEqual([ROOT, false]);
});

test('the SDK and packages are taken on trust, unless the repository lies among them', () => {
  const paths = [join(DOTNET, 'a'), join(PACKAGES, 'a'), join(ROOT, 'a')];
  expect(paths.map((path) => placesOf(ROOT).isImmutable(path))).toEqual([true, true, false]);
  expect(placesOf(join(PACKAGES, 'repo')).isImmutable(join(PACKAGES, 'repo/a'))).toBe(false);
});
