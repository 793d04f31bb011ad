import { TESTS } from '../../diagnostics/codes/tests.js';
import { InputError } from '../../diagnostics/diagnostic.js';

/** Gives the values that a test has for a property, whose name is in lower case. */
export type TestProperties = (name: string) => readonly string[];

export type TestFilter = (test: TestProperties) => boolean;

const TOKEN = /[()&|]|(?:\\.|[^()&|\\])+|\\/gs;
const CONDITION = /^((?:\\.|[^=!~\\])+)(?:(!?)([=~])((?:\\.|[^=!~\\])+))?$/s;

/** The expressions of `dotnet test --filter`, for the test frameworks that cannot read them. */
export function parseFilter(expression: string): TestFilter {
  const tokens = (expression.match(TOKEN) ?? []).filter((token) => token.trim()).reverse();
  const refuse = (fault: string): never => {
    const remedy = 'Write conditions such as Name~Cart or Category!=Slow, and join them with & and |.';
    throw new InputError(TESTS.badFilter, `The filter '${expression}' ${fault}. ${remedy}`);
  };
  const take = (token: string): boolean => tokens.at(-1) === token && !!tokens.pop();

  function joined(operator: '&' | '|', operand: () => TestFilter): TestFilter {
    const operands = [operand()];
    while (take(operator)) operands.push(operand());
    return (test) => operands[operator === '&' ? 'every' : 'some']((filter) => filter(test));
  }
  function alternatives(): TestFilter {
    return joined('|', () => joined('&', single));
  }
  function single(): TestFilter {
    if (!take('(')) return conditionOf(tokens.pop() ?? ')') ?? refuse('lacks a condition, or has a malformed one');
    const inner = alternatives();
    return take(')') ? inner : refuse('lacks a closing parenthesis');
  }

  const filter = alternatives();
  return tokens.length ? refuse(`has a stray '${tokens.pop()}'`) : filter;
}

function conditionOf(token: string): TestFilter | undefined {
  const [, left, not, operator, right = ''] = (!/^[()&|]$/.test(token) && CONDITION.exec(token)) || [];
  if (!left) return undefined;
  const plain = (text: string): string => text.trim().replace(/\\(.)/gs, '$1').toLowerCase();
  const [name, wanted] = operator ? [plain(left), plain(right)] : ['fullyqualifiedname', plain(left)];
  const matches = (value: string): boolean => (operator === '=' ? value === wanted : value.includes(wanted));
  return (test) => test(name).some((value) => matches(value.toLowerCase())) !== (not === '!');
}
