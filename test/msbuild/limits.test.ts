import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/msbuild/limits.js';
import { readXml } from '../../src/msbuild/xml/read.js';
import { repository } from '../support/repository.js';
import { refusal } from '../support/faults.js';
import { evaluate, includes, items, properties, script } from './evaluate.js';

const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => text(i)).join('');
const validate = (body: string, more = {}) => evaluate({ 'a.proj': script(body), ...more }).project.validate();

test.each([
  ['elements', properties(`<A>${'<a>'.repeat(50_000)}</A>`)],
  ['attributes', items(`<I Include="a" ${times(50_000, (i) => `m${i}="" `)} />`)],
  ['parentheses', properties(`<A Condition="${'('.repeat(50_000)}true" />`)],
  ['negations', properties(`<A Condition="${'!'.repeat(50_000)}true" />`)],
  ['calls', properties(`<A>${'$(B.Trim('.repeat(5000)}${'))'.repeat(5000)}</A>`)],
  ['a property that doubles', properties(`<A>x</A>${'<A>$(A)$(A)</A>'.repeat(100)}`)],
  ['a replacement that squares', properties(`<A>xx</A>${`<A>$(A.Replace('x', $(A)))</A>`.repeat(10)}`)],
  ['padding', properties('<A>$(B.PadLeft(2000000000))</A>')],
  ['many long properties', properties(`<A>$(B.PadLeft(16000000))</A>${times(100, (i) => `<P${i}>$(A)</P${i}>`)}`)],
  ['items that double', items(`<I Include="a" />${'<I Include="@(I)" />'.repeat(100)}`)],
  ['metadata that doubles', items(`<I Include="a"><M>x</M>${'<M>%(M)%(M)</M>'.repeat(100)}</I>`)],
  [
    'an identity that doubles',
    items(`<I Include="a" /><J Include="@(I${"->'%(Identity)%(Identity)'".repeat(100)})" />`),
  ],
  [
    'a regular expression',
    properties(`<A>$([System.Text.RegularExpressions.Regex]::IsMatch('${'a'.repeat(60)}!', '^(a+)+$'))</A>`),
  ],
])('too much of %s is refused with its position', (_, body) => {
  expect(refusal(() => validate(body))).toMatchObject({ code: 'TRV1008', line: 1 });
});

test('a chain of imports has a limit', () => {
  const link = (i: number) => [`${i}.props`, script(`<Import Project="${i + 1}.props" />`)];
  const chain = Object.fromEntries(Array.from({ length: LIMITS.importDepth + 1 }, (_, i) => link(i)));
  expect(refusal(() => validate('<Import Project="0.props" />', chain))).toMatchObject({ code: 'TRV1008', line: 1 });
});

test('a file has a limit', () => {
  const repo = repository({ 'a.proj': '<Project />' });
  truncateSync(repo.path('a.proj'), LIMITS.fileBytes + 1);
  expect(refusal(() => readXml(repo.path('a.proj')))).toMatchObject({ code: 'TRV1008', file: repo.path('a.proj') });
});

test('a long flat condition and 20,000 items, each updated, are within the limits', () => {
  const condition = `${times(20_000, (i) => `'$(P)' == '${i}' or `)}true`;
  const body = times(20_000, (i) => `<I Include="f${i}" />`) + times(20_000, (i) => `<I Update="f${i}" N="${i}" />`);
  const { project } = evaluate({ 'a.proj': script(`<ItemGroup Condition="${condition}">${body}</ItemGroup>`) });
  expect(project.items('I').at(-1)!.metadata('N')).toBe('19999');
});

test.each([
  ['<ProjectReference Include="$(SourceRoot)\\**\\*.csproj" />', 'SourceRoot'],
  ['<ProjectReference Include="a;$(Src)/*.csproj" />', 'Src'],
  ['<Compile Include="/**/*.cs" />', 'folder of the repository'],
])('%s is refused before it searches the disk', (item, words) => {
  expect(refusal(() => validate(items(item)))).toMatchObject({
    code: 'TRV1040',
    message: expect.stringContaining(words),
  });
});

test('a pattern in a package that is not restored yet matches nothing', () => {
  const { project } = evaluate({ 'a.proj': script(items('<I Include="$(PkgAcme)/no-such-tools/**" />')) });
  expect(includes(project, 'I')).toEqual([]);
});
