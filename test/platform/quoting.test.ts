import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitOutsideQuotes, unquote } from '../../src/platform/quoting.js';

const words = (line: string) => splitOutsideQuotes(line, ' ').map(unquote);

test.each([
  ['a  "b c" d"e f"g', ['a', 'b c', 'de fg']],
  [String.raw`C:\dir\ "C:\my dir\\" x`, ['C:\\dir\\', 'C:\\my dir\\', 'x']],
  [String.raw`a\"b c`, ['a"b', 'c']],
  ['"say ""hi"" now" ""', ['say "hi" now', '']],
  ['"never closed', ['never closed']],
])('%s', (line, expected) => {
  expect(words(line)).toEqual(expected);
});

test('any words, quoted, come back as they were', () => {
  const quote = (word: string) => `"${word.replace(/(\\*)"/g, '$1$1\\"').replace(/(\\+)$/, '$1$1')}"`;
  const word = fc.string({ unit: fc.constantFrom('a', ' ', '"', '\\', ';') });
  fc.assert(
    fc.property(fc.array(word), (given) => void expect(words(given.map(quote).join(' '))).toEqual(given)),
    { seed: 1, numRuns: 500 },
  );
});
