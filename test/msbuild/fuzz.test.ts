// Whatever the input, each parser gives a result, an unknown value or a coded diagnostic.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/diagnostics/diagnostic.js';
import { escape, unescape } from '../../src/msbuild/escaping.js';
import { Evaluator } from '../../src/msbuild/evaluator.js';
import { answer } from '../../src/msbuild/query.js';
import { UnknownValue } from '../../src/msbuild/unknown.js';
import { encodeAttribute } from '../../src/msbuild/xml/content.js';
import { parseXml } from '../../src/msbuild/xml/parse.js';
import { repository } from '../support/repository.js';
import { languageSample } from './differential/language.js';
import { Random } from './differential/random.js';
import { items, properties, script } from './evaluate.js';

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1500) };

const madeOf = (words: string) =>
  fc
    .array(
      fc.oneof({ arbitrary: fc.constantFrom(' ', ...words.split(/\s+/)), weight: 9 }, fc.string({ maxLength: 2 })),
      { maxLength: 14 },
    )
    .map((parts) => parts.join(''));

/** Runs a property, and checks that its inputs reached both outcomes. */
function survives<T>(inputs: fc.Arbitrary<T>, fileOf: (input: T) => string | Uint8Array) {
  const repo = repository({ 'x/y/app/src/a.cs': '', 'x/y/app/b.cs': '' });
  const path = repo.path('x/y/app/a.proj');
  const outcomes = new Set<string>();
  const property = fc.property(inputs, (input) => {
    try {
      const project = new Evaluator({ env: {}, cwd: repo.root, overlay: new Map([[path, fileOf(input)]]) }).evaluate(
        path,
        {},
      );
      project.validate();
      answer(project, { properties: ['P'], items: ['I'] });
      outcomes.add('result');
    } catch (thrown) {
      if (thrown instanceof UnknownValue) return;
      if (!(thrown instanceof InputError)) throw thrown;
      expect(thrown.diagnostic).toMatchObject({ code: expect.stringMatching(/^TRV1\d{3}$/), line: expect.any(Number) });
      outcomes.add('diagnostic');
    }
  });
  fc.assert(property, settings);
  expect([...outcomes].sort()).toEqual(['diagnostic', 'result']);
}

test('XML', () => {
  const markup = madeOf(
    `< > </ /> <A> </A> <A/> <!-- --> -- <![CDATA[ ]]> <? ?> <!DOCTYPE [ ] & &amp; &#x110000; &#0; = " ' a="b"`,
  );
  survives(markup, (text) => script(properties(text)));
});

test('a project with some bytes changed, dropped or cut off', () => {
  const damage = fc.tuple(fc.nat(), fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 2 }), fc.boolean());
  survives(damage, ([seed, place, length, bytes, cut]) => {
    const file = Buffer.from(languageSample(new Random(seed)).files['eng/b.props']!);
    const at = place % file.length;
    return Buffer.concat([file.subarray(0, at), bytes, cut && !length ? Buffer.alloc(0) : file.subarray(at + length)]);
  });
});

test('conditions', () => {
  const condition = madeOf(
    `' '' 'a' ( ) ! == != < >= = and or true 1 1.2.3 0x $(P) $( @(I) @( %(M) , Exists( HasTrailingSlash(`,
  );
  survives(condition, (text) => script(items(`<I Include="a"><M Condition="${encodeAttribute(text)}" /></I>`)));
});

const EXPRESSIONS = `$( ) ( P . , ' " \` [ ] 0 -1 99999999999 null .Length .Substring( .Split( .Replace( .PadLeft( .ToString( .Trim()
  [MSBuild]:: Add( Divide( MakeRelative( NormalizePath( [System.IO.Path]:: Combine( GetFullPath( [System.Version]::Parse(
  [System.Text.RegularExpressions.Regex]::Match( .Groups [System.DateTime]::Parse( constructor __proto__ %00 \\`;

test('property expressions', () => {
  survives(madeOf(EXPRESSIONS), (text) => script(properties(`<P>a.b</P><P>$(${encodeAttribute(text)})</P>`)));
});

test('each function with any arguments', () => {
  const member = fc.constantFrom(
    ...`P.Substring P.Remove P.Insert P.IndexOf P.Split P.PadRight P.Trim P.CompareTo P.Length.ToString [MSBuild]::Modulo
    [MSBuild]::LeftShift [MSBuild]::MakeRelative [MSBuild]::GetPathOfFileAbove [MSBuild]::GetDirectoryNameOfFileAbove
    [MSBuild]::VersionEquals [MSBuild]::GetTargetFrameworkVersion [MSBuild]::StableStringHash [MSBuild]::SubstringByAsciiChars
    [System.String]::Format [System.String]::Join [System.IO.Path]::GetRelativePath [System.IO.Path]::ChangeExtension
    [System.IO.File]::ReadAllText [System.IO.Directory]::GetFiles [System.IO.Directory]::GetParent [System.Version]::new
    [System.Math]::Pow [System.Convert]::ToInt32 [System.DateTime]::Parse [System.DateTime]::Now.ToString
    [System.Text.RegularExpressions.Regex]::Replace [System.Text.RegularExpressions.Regex]::Split`.split(/\s+/),
  );
  const argument = fc.oneof(
    fc.constantFrom(
      "''",
      'null',
      '0',
      '-1',
      '2',
      '1e999',
      '9223372036854775808',
      'src',
      'b.cs',
      '2001-13-45',
      "'%00'",
      "$(P.Split('.'))",
    ),
    madeOf('( ) [ ] { } {0} \\ ? * + ^ $ $1 a yyyy').map((text) => `\`${text}\``),
  );
  survives(fc.tuple(member, fc.array(argument, { maxLength: 3 })), ([name, args]) =>
    script(properties(`<P>a.b</P><P>$(${name}(${encodeAttribute(args.join())}))</P>`)),
  );
});

test('item lists and globs', () => {
  const spec = madeOf(
    `@(I) @(I ) -> ' '%(Filename)' %(I.M) , ; Count() Metadata( Combine('a') Trim() * ** ? x/ src\\ . .cs %2A %00 :`,
  ).map((text) => encodeAttribute(text.replace(/(^|;)([\s.]*[\\/])+/g, '$1')));
  survives(fc.tuple(spec, spec, fc.constantFrom('Remove', 'Update')), ([first, second, action]) =>
    script(items(`<I Include="b.cs" /><I Include="${first}" Exclude="${second}" /><I ${action}="${second}" />`)),
  );
});

test('escaping and attribute encoding can be undone', () => {
  const property = fc.property(fc.string({ unit: 'grapheme' }), (text) => {
    expect(unescape(escape(`%41${text}`))).toBe(`%41${text}`);
    expect(parseXml(`<a b="${encodeAttribute(text)}" />`, 'a').attribute('b')).toBe(text);
  });
  fc.assert(property, settings);
});
