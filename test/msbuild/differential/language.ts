// Small projects with no SDK, which mix all parts of the language over a fixed tree of files.
import type { Sample } from './compare.js';
import type { Random } from './random.js';

const TREE = `app/a.cs app/B.CS app/noext app/src/c.cs app/src/c.txt app/src/Sub/d.cs app/src/Sub/bin/e.cs app/bin/f.cs
  app/bin/sub/g.txt app/.hid/h.cs app/src/x;y.cs app/src/a.b.txt lib/i.cs lib/src/j.txt lib/bin/k.cs`;

const TEXTS = String.raw`a B abc A.b.C 1 02 1.5 1.2.3 0x10 -3 true Off é a;b a,b x%3By 100%25 %2A src\c.cs nope\x ..\lib
  src/Sub/ ./a.cs /tmp/x net8.0 net472 v1.2 a-b_c (x)`;
const PATHS = String.raw`a.cs A.CS ./a.cs src/c.cs src\c.cs src/Sub/../c.cs src/ src noext missing.cs ../lib/i.cs bin/f.cs
  $(MSBuildProjectDirectory)/a.cs src/x%3By.cs x`;
const FIXED = String.raw`_ _ _ _ src/ SRC/ src\Sub\ ./ ./src/ ../lib/ ../ bin/ src// ../app/ $(MSBuildProjectDirectory)/
  $(MSBuildThisFileDirectory)src/`;
const FOLDERS = String.raw`_ _ _ **/ **/ **\ */ s*/ **/bin/**/ **/Sub/ */**/ **/s?b/**/ */*/ **/src/*/ **/.*/**/ a**/`;
const NAMES = '* * *.cs *.cs *.* ** *.TXT ?.cs c.* *.*.txt *. *.*t d.cs **.cs';
const PATTERNS = String.raw`^a \d+ [a-c]+ (?i)b (\w)\.(\w) c$ \. ^$ (?&lt;n>\d)(.) \bb a|B .* [^.]+$ x? \W`;

const encode = (text: string) => text.replaceAll('"', '&quot;');

export function languageSample(random: Random): Sample {
  const word = (words: string) => () => random.word(words).replace(/^_$/, '');
  const [text, property, type, metadata] = [word(`_ ${TEXTS}`), word('P Q R p'), word('I J K i'), word('M N m')];
  const [integer, version] = [word('0 0 1 1 2 3'), word('1 1.0 1.2.3 v2.0-a 10.1 1.10')];
  const argument = (depth: number): string =>
    random.oneOf(
      () => `'${text()}'`,
      () => `'${text()}'`,
      () => `\`$(${property()})${text()}\``,
      () => `$(${property()})`,
      () => random.maybe(0.3, () => '$([System.IO.Path]::DirectorySeparatorChar)') || `'b'`,
      () => (depth > 0 ? call(depth - 1) : `'a'`),
    );
  const method = (depth: number) =>
    random.oneOf(
      () => `.${random.word('ToUpper() ToLowerInvariant() Trim() Length ToString()')}`,
      () =>
        `.${random.word('StartsWith EndsWith Contains IndexOf LastIndexOf Equals CompareTo IndexOfAny')}(${argument(depth)})`,
      () => `.${random.word('Trim TrimStart TrimEnd Split')}(${argument(depth)})`,
      () => `.Replace('${random.word('a . \\ / ; b')}', ${argument(depth)})`,
      () => `.Split('${random.word('. ; , /')}')${random.word('[0] .Length')}`,
      () => `.${random.word('Substring Remove PadLeft')}(${integer()})`,
      () => `.${random.word('StartsWith IndexOf Equals')}(${argument(depth)}, StringComparison.OrdinalIgnoreCase)`,
    );
  const call = (depth: number): string => {
    const [one, two] = [() => argument(depth), () => `${argument(depth)}, ${argument(depth)}`];
    const regex = () => `[System.Text.RegularExpressions.Regex]::`;
    const body = random.oneOf(
      () => property() + method(depth),
      () => property() + method(depth),
      () => `[System.String]::Copy(${one()})${method(depth)}`,
      () => `[System.String]::${random.word('Concat Equals Join Format')}(${two()})`,
      () =>
        `[MSBuild]::${random.word('Escape Unescape EnsureTrailingSlash NormalizePath NormalizeDirectory StableStringHash')}(${one()})`,
      () =>
        `[MSBuild]::${random.word('ValueOrDefault NormalizePath MakeRelative IsTargetFrameworkCompatible')}(${two()})`,
      () =>
        `[MSBuild]::${random.word('Add Subtract Multiply Divide Modulo')}(${random.some(2, 2, word('1 7 -2 0 1.5 0.1 1e2 3.0'), ', ')})`,
      () => `[MSBuild]::Version${random.word('Equals LessThan GreaterThanOrEquals')}('${version()}', '${version()}')`,
      () =>
        `[System.IO.Path]::${random.word('GetFileName GetDirectoryName GetExtension GetFileNameWithoutExtension GetFullPath IsPathRooted GetPathRoot')}(${one()})`,
      () => `[System.IO.Path]::${random.word('Combine ChangeExtension GetRelativePath')}(${two()})`,
      () => `[System.IO.${random.word('File Directory')}]::Exists(${one()})`,
      () => `[System.Math]::${random.word('Abs Floor Ceiling Round Truncate')}(${random.word('1 -7 2.5 -0.5 3.5')})`,
      () => `${regex()}${random.word('IsMatch Match Split')}(${one()}, '${random.word(PATTERNS)}')`,
      () => `${regex()}Replace(${one()}, '${random.word(PATTERNS)}', '${random.word('x $1 [$0] $2${n} $$')}')`,
    );
    return `$(${body})`;
  };
  const value = () =>
    random.some(1, 2, () =>
      random.oneOf(
        text,
        () => `$(${property()})`,
        () => call(1),
      ),
    );
  const step = () =>
    random.oneOf(
      () =>
        `->'${random.some(1, 2, word('%(Filename) %(Extension) %(M) %(RecursiveDir) %(RelativeDir) %(Identity) %(Directory) x/ ;'))}'`,
      () =>
        `->${random.word('Distinct Reverse Count ClearMetadata Exists DirectoryName Filename FullPath ToUpper DistinctWithCase')}()`,
      () => `->${random.word('Metadata HasMetadata Combine')}('${metadata()}')`,
      () =>
        `->${random.word('WithMetadataValue WithoutMetadataValue AnyHaveMetadataValue')}('${metadata()}', '${text()}')`,
    );
  const list = () =>
    `@(${type()}${random.some(0, 2, () => random.maybe(0.5, step))}${random.maybe(0.1, () => `, '+'`)})`;
  const glob = () => word(FIXED)() + word(FOLDERS)() + word(NAMES)();
  const specs = () =>
    random.some(1, 2, () => random.oneOf(word(PATHS), glob, glob, list, () => `$(${property()})`), ';');
  const test = (extra: () => string, depth: number): string => {
    const operand = () => `'${random.oneOf(text, () => `$(${property()})`, extra)}'`;
    const inner = () => (depth > 0 ? test(extra, depth - 1) : random.word('true false !on'));
    return random.oneOf(
      () => `${operand()} ${random.word('== != !=')} ${operand()}`,
      () => `${operand()} ${random.word('== != !=')} ${operand()}`,
      () => random.some(2, 2, word(`1 '1.0' 1.10 '1.2.3' 0x2 '1.2.3.0' -1`), ` ${random.word('&lt; &lt;= > >= ==')} `),
      () =>
        `${random.word('Exists !Exists HasTrailingSlash')}(${random.oneOf(operand, () => `'${random.word(PATHS)}'`)})`,
      () => `${inner()} ${random.word('and or AND')} ${inner()}`,
      () => `!(${inner()})`,
    );
  };
  const condition = (extra = text) => random.maybe(0.25, () => ` Condition="${test(extra, 2)}"`);
  const element = (name: string, content: string, attributes = '') => `<${name}${attributes}>${content}</${name}>\n`;
  const markup = word('<!--c--> &#32; &#10; &amp; <![CDATA[<x>]]> <b/> _ a');
  const properties = () =>
    element(
      'PropertyGroup',
      random.some(1, 3, () =>
        element(
          property(),
          random.next() < 0.9 ? value() : random.some(1, 3, markup, random.pick(['', ' '])),
          condition(),
        ),
      ),
      condition(),
    );
  const reference = word('%(M) %(N) %(I.M) %(J.N) %(Filename) %(RecursiveDir) %(FullPath)');
  const custom = word('%(M) %(N) %(I.M)');
  const pieces = (...kinds: (() => string)[]) =>
    random.some(0, 2, () =>
      element(
        metadata(),
        random.some(1, 2, () => random.oneOf(text, value, ...kinds)),
        condition(custom),
      ),
    );
  const item = () => {
    const action = random.word('Include Include Include Remove Update');
    const exclude = action === 'Include' ? random.maybe(0.4, () => ` Exclude="${specs()}"`) : '';
    const content = action === 'Remove' ? '' : pieces(reference, reference, list);
    return element(type(), content, ` ${action}="${encode(specs())}"${exclude}${condition(list)}`);
  };
  const items = () => element('ItemGroup', random.some(1, 4, item), condition(list));
  const definitions = () =>
    element('ItemDefinitionGroup', element(type(), pieces(reference), condition()), condition());
  const branch = () => random.oneOf(properties, items);
  const choose = () =>
    element(
      'Choose',
      random.some(1, 2, () => element('When', branch(), ` Condition="${test(text, 1)}"`)) +
        random.maybe(0.5, () => element('Otherwise', branch())),
    );
  const imports = () =>
    `<Import Project="${random.word(String.raw`..\eng\a.props ../eng/*.props ../eng/b.props;../eng/a.props`)}"${condition()} />\n`;
  const file = (most: number) =>
    element(
      'Project',
      random.some(1, most, () =>
        random.oneOf(properties, properties, items, items, items, definitions, choose, imports),
      ),
      random.maybe(0.1, () => ' TreatAsLocalProperty="P"'),
    );
  const sources = { 'app/app.proj': file(6), 'eng/a.props': file(2), 'eng/b.props': file(1) };
  return {
    files: { ...Object.fromEntries(TREE.split(/\s+/).map((path) => [path, ''])), ...sources },
    project: 'app/app.proj',
    globals: random.next() < 0.3 ? { [property()]: text() } : {},
  };
}
