import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/diagnostics/diagnostic.js';
import { parseFilter } from '../../../src/runners/tests/filter.js';
import { propertiesOf } from '../../../src/runners/tests/test-node.js';
import { refusal } from '../../support/faults.js';

const node = (method: string, traits: Record<string, string>[], shown = method) =>
  propertiesOf({
    uid: method,
    'display-name': shown,
    'location.type': 'Shop.CartTests',
    'location.method': method,
    traits,
  });

const TESTS = {
  adds: node('Adds', [{ Category: 'Fast' }, { Category: 'Smoke' }]),
  rows: node('Rows(System.String)', [{ Slow: '' }], 'Rows(s: "a|b")'),
  plain: node('Plain', []),
};

test.each([
  ['adds', ['adds']],
  ['FullyQualifiedName=Shop.CartTests.Rows', ['rows']],
  ['FullyQualifiedName!~Rows', ['adds', 'plain']],
  ['Category=smoke', ['adds']],
  ['Category!=Fast', ['rows', 'plain']],
  ['TestCategory=Slow', ['rows']],
  ['Name=Plain | Name=Adds & Category=None', ['plain']],
  ['(Name=Plain | Name=Adds) & Category=Fast', ['adds']],
  [String.raw`DisplayName~\(s: "a\|b"\)`, ['rows']],
  ['Owner=me', []],
])('%s', (expression, expected) => {
  const filter = parseFilter(expression);
  expect(Object.entries(TESTS).flatMap(([name, each]) => (filter(each) ? name : []))).toEqual(expected);
});

test.each(['', '(a', 'a)', 'a&', 'a||b', 'a=', '=b', 'a=b=c', 'a\\'])('%j is refused', (expression) => {
  expect(refusal(() => parseFilter(expression)).code).toBe('TRV5004');
});

test('any text is a filter or a coded error', () => {
  const accepted = (text: string) => {
    try {
      return typeof parseFilter(text)(TESTS.adds) === 'boolean';
    } catch (thrown) {
      return thrown instanceof InputError;
    }
  };
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...'a ()&|=!~\\') }), accepted), { seed: 1, numRuns: 1000 });
});
