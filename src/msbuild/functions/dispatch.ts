import { LANGUAGE } from '../../diagnostics/codes/language.js';
import type { Scope } from '../expressions/scope.js';
import { Fault } from '../faults.js';
import { DATE_TIME } from './dates.js';
import { DIRECTORY, FILE, PATH } from './io.js';
import { INTRINSICS, OTHER_INTRINSICS } from './intrinsics.js';
import { CONVERT, DOUBLE, integerType, MATH, NUMBER_MEMBERS } from './numbers.js';
import { REGEX } from './regex.js';
import { CHAR, STRING, STRING_MEMBERS } from './strings.js';
import { ENVIRONMENT, GUID, OPERATING_SYSTEM, OS_PLATFORM, RUNTIME_INFORMATION } from './system.js';
import { Arguments, isList, type Member, members, type Members, textOf, type Value } from './values.js';
import { VERSION } from './versions.js';

const TYPES = new Map<string, Members<null>>([
  ['msbuild', INTRINSICS],
  ['system.char', CHAR],
  ['system.convert', CONVERT],
  ['system.datetime', DATE_TIME],
  ['system.double', DOUBLE],
  ['system.environment', ENVIRONMENT],
  ['system.guid', GUID],
  ['system.int16', integerType(16, true)],
  ['system.int32', integerType(32, true)],
  ['system.int64', integerType(64, true)],
  ['system.io.directory', DIRECTORY],
  ['system.io.file', FILE],
  ['system.io.path', PATH],
  ['system.math', MATH],
  ['system.operatingsystem', OPERATING_SYSTEM],
  ['system.runtime.interopservices.osplatform', OS_PLATFORM],
  ['system.runtime.interopservices.runtimeinformation', RUNTIME_INFORMATION],
  ['system.string', STRING],
  ['system.text.regularexpressions.regex', REGEX],
  ['system.uint16', integerType(16, false)],
  ['system.uint32', integerType(32, false)],
  ['system.version', VERSION],
]);

/** The namespaces of the other types that MSBuild permits. */
const PERMITTED = /^(system\.(globalization\.|io\.)?\w+|microsoft\.build\..*)$/i;

const LIST_MEMBERS = members<readonly Value[]>({
  'Length Count': (_, list) => list.length,
  '[]/1 GetValue/1': (args, list) => list[args.integer(0)] ?? args.fail('the index is outside the list'),
});

const COMMON_MEMBERS = members<Value>({ 'ToString/0': (_, self) => textOf(self) });

/** `args` is absent for a property. */
export function callStatic(type: string, name: string, args: readonly Value[] | undefined, scope: Scope): Value {
  const table = TYPES.get(type.toLowerCase());
  const call = new Arguments(`[${type}]::${name}`, args ?? [], scope);
  const member = table && find(table, name, args);
  if (member) return member(call, null);
  if (table === INTRINSICS && !isIntrinsic(name.toLowerCase())) {
    throw new Fault(LANGUAGE.functionFailed, `[MSBuild]::${name} does not exist. Check its spelling.`);
  }
  if (!table && !PERMITTED.test(type) && scope.host.env['MSBUILDENABLEALLPROPERTYFUNCTIONS'] !== '1') {
    const message = `Property functions cannot use the type ${type}. Give the full name of a permitted type.`;
    throw new Fault(LANGUAGE.functionFailed, message);
  }
  return call.unsupported();
}

export function callMember(self: Value, name: string, args: readonly Value[] | undefined, scope: Scope): Value {
  const call = new Arguments(name, args ?? [], scope);
  const invoke = <Self>(table: Members<Self>, receiver: Self): Value =>
    (find(table, name, args) ?? (() => (find(COMMON_MEMBERS, name, args) ?? call.unsupported())(call, self)))(
      call,
      receiver,
    );
  if (self === null) return call.unsupported();
  if (typeof self === 'string') return invoke(STRING_MEMBERS, self);
  if (typeof self === 'number') return invoke(NUMBER_MEMBERS, self);
  if (typeof self !== 'object') return invoke(COMMON_MEMBERS, self);
  return isList(self) ? invoke(LIST_MEMBERS, self) : invoke(self.members, null);
}

function find<Self>(table: Members<Self>, name: string, args: readonly Value[] | undefined): Member<Self> | undefined {
  const key = name.toLowerCase();
  if (!args) return table.get(key);
  if (!args.length && key.startsWith('get_')) return table.get(key.slice('get_'.length));
  return table.get(`${key}/${args.length}`) ?? table.get(`${key}/*`);
}

function isIntrinsic(key: string): boolean {
  return OTHER_INTRINSICS.test(key) || [...INTRINSICS.keys()].some((signature) => signature.startsWith(`${key}/`));
}
