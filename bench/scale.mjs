// How a build's time and memory grow with the repository: at the usual size, and at ten times it.
//
//   node bench/scale.mjs [ROW...]     rows: layers chain restore
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { heading, makeRepository, row, scratch, traverse } from './measure.mjs';

const chosen = process.argv.slice(2);

/** Each project builds those that it needs and copies a file, so the time is traverse's and not the compiler's. */
function makeScripts(name, count, needsOf) {
  const root = join(scratch, `${name}${count}`);
  for (let i = 0; i < count; i++) {
    const needs = needsOf(i, count).map((other) => `../P${other}/P${other}.proj`);
    mkdirSync(join(root, `P${i}`), { recursive: true });
    writeFileSync(join(root, `P${i}`, 'in.txt'), `${i}`);
    writeFileSync(
      join(root, `P${i}`, `P${i}.proj`),
      `<Project><Target Name="Build"><MSBuild Projects="${needs.join(';')}" /><Copy SourceFiles="in.txt" DestinationFiles="out.txt" /></Target></Project>`,
    );
  }
  const listed = '<ItemGroup><ProjectReference Include="*/*.proj" /></ItemGroup>';
  writeFileSync(join(root, 'dirs.proj'), `<Project Sdk="Microsoft.Build.Traversal">${listed}</Project>`);
  return root;
}

function layerBelow(index, count) {
  const width = count / 5;
  const first = (Math.floor(index / width) - 1) * width;
  return first < 0 ? [] : [0, 1, 2].map((step) => first + ((index * 7 + step * 13) % width));
}

const ROWS = {
  layers: { size: 550, verb: 'build', make: (count) => makeScripts('layers', count, layerBelow) },
  chain: { size: 200, verb: 'build', make: (count) => makeScripts('chain', count, (i) => (i ? [i - 1] : [])) },
  restore: { size: 550, verb: 'restore', make: (count) => makeRepository(`restore${count}`, (count * 10) / 11, 1) },
};

async function twice({ verb, make }, count) {
  const root = make(count);
  const run = (memoryEveryMs) => traverse([verb, '--no-daemon'], root, { memoryEveryMs });
  return { first: await run(250), second: await run(25) };
}

heading('Ten times the size', 'traverse at the usual size');
for (const [name, kind] of Object.entries(ROWS)) {
  if (chosen.length && !chosen.includes(name)) continue;
  const [usual, large] = [await twice(kind, kind.size), await twice(kind, kind.size * 10)];
  row(`${name}: first ${kind.verb} of ${kind.size * 10} projects and of ${kind.size}`, large.first, usual.first);
  row(`${name}: the second`, large.second, usual.second);
}
