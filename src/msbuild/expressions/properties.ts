import { escape, unescape } from '../escaping.js';
import { checkLength, limitPassed } from '../faults.js';
import { callMember, callStatic } from '../functions/dispatch.js';
import { isList, textOf, type Value } from '../functions/values.js';
import { LIMITS } from '../limits.js';
import { fixSlashes, WINDOWS } from '../paths.js';
import { type Call, parseTemplate, type Reference } from './parse.js';
import type { Scope } from './scope.js';

const TAKES_PATHS = /^system\.io\.(path|file|directory)$/i;
const KEEPS_ESCAPES = /^(escape|unescape|convertfrombase64)$/i;

/** Replaces each `$(...)`. The result is escaped. */
export function expandProperties(text: string, scope: Scope): string {
  return text.includes('$(') ? toEscaped(expandTyped(text, scope, 0)) : text;
}

/** Calls a method of .NET on a value whose text is escaped, and gives a result that is escaped too. */
export function callOn(receiver: Value, call: Call, scope: Scope, depth = 0): Value {
  const self = typeof receiver === 'string' ? unescape(receiver) : receiver;
  return escaped(callMember(self, call.name, argumentsOf(call, scope, depth, false), scope), call);
}

/** A list becomes a list of MSBuild's. */
export function toEscaped(value: Value): string {
  if (!isList(value)) return textOf(value);
  return value.reduce<string>((text, element) => `${text}${text && ';'}${escape(toEscaped(element))}`, '');
}

/** Text that is one reference and nothing else keeps the type of its value. */
function expandTyped(text: string, scope: Scope, depth: number): Value {
  if (!text.includes('$(')) return text;
  if (depth > LIMITS.nesting) throw limitPassed('Property functions are nested too deeply', LIMITS.nesting);
  const { files } = scope.host;
  let result: Value = null;
  for (const part of parseTemplate(text)) {
    const value = typeof part === 'string' ? part : valueOf(part, scope, depth);
    if (value === null) continue;
    if (result === null) {
      result = typeof value === 'string' ? files.adjust(value) : value;
    } else {
      result = textOf(result) + files.adjust(textOf(value));
      checkLength(result.length);
    }
  }
  return result ?? '';
}

function valueOf(reference: Reference, scope: Scope, depth: number): Value {
  if (reference.kind === 'registry') {
    if (WINDOWS) throw scope.host.defer(`$(${reference.text}) reads the registry`);
    return '';
  }
  let value: Value = reference.kind === 'property' ? scope.host.read(reference.key, scope) : null;
  for (const call of reference.calls) {
    if (reference.kind === 'static' && call === reference.calls[0]) {
      const args = argumentsOf(call, scope, depth, TAKES_PATHS.test(reference.type));
      value = escaped(callStatic(reference.type, call.name, args, scope), call);
    } else {
      value = callOn(value, call, scope, depth);
    }
  }
  return value;
}

function argumentsOf(call: Call, scope: Scope, depth: number, arePaths: boolean): Value[] | undefined {
  return call.args?.map((argument) => {
    const value = argument === null ? null : expandTyped(argument, scope, depth + 1);
    return typeof value === 'string' ? unescape(arePaths ? fixSlashes(value) : value) : value;
  });
}

function escaped(result: Value, call: Call): Value {
  if (typeof result !== 'string') return result;
  checkLength(result.length);
  return KEEPS_ESCAPES.test(call.name) ? result : escape(result);
}
