import type { Arguments, Value } from './values.js';

/** The string hash of .NET Framework, which reads two UTF-16 units at a time. */
function legacy(text: string): number {
  const hashes = [0x15051505, 0x15051505];
  for (let at = 0; at < text.length; at += 2) {
    const lane = (at / 2) % 2;
    const hash = hashes[lane] ?? 0;
    hashes[lane] = (Math.imul(hash, 33) + (hash >> 27)) ^ (text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16));
  }
  const [first = 0, second = 0] = hashes;
  return (first + Math.imul(second, 1566083941)) | 0;
}

function fnv1a(units: Iterable<number>, bits: 32 | 64): bigint {
  const prime = bits === 32 ? 0x1000193n : 0x100000001b3n;
  let hash = bits === 32 ? 0x811c9dc5n : 0xcbf29ce484222325n;
  for (const unit of units) hash = BigInt.asUintN(bits, (hash ^ BigInt(unit)) * prime);
  return BigInt.asIntN(bits, hash);
}

export function stableStringHash(args: Arguments): Value {
  const text = args.text(0);
  const algorithm = args.count > 1 ? args.text(1).toLowerCase() : 'legacy';
  if (algorithm === 'legacy') return legacy(text);
  // Loading node:crypto costs milliseconds that most commands need not pay.
  if (algorithm === 'sha256') return process.getBuiltinModule('node:crypto').hash('sha256', text);
  const [, bits, fast] = /^fnv1a(32|64)bit(fast)?$/.exec(algorithm) ?? args.unsupported();
  const units = fast ? text.split('').map((unit) => unit.charCodeAt(0)) : Buffer.from(text, 'utf16le');
  return fnv1a(units, bits === '32' ? 32 : 64);
}
