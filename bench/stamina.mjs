// What a day of use asks: saves under --watch, 200 builds on one background process, and a project of very many files.
//
//   node bench/stamina.mjs
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import {
  editBody,
  heading,
  makeRepository,
  median,
  megabytesOf,
  row,
  scratch,
  startTraverse,
  traverse,
} from './measure.mjs';

const root = makeRepository('edited', 50);
const edit = () => editBody(root, 'src/Layer4/Lib40');

function build() {
  edit();
  return traverse(['build'], root);
}

/** Linux only: the background process is the one that was given this benchmark's folder. */
function daemonMegabytes() {
  const isOurs = (pid) => {
    try {
      const command = fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      return command.includes('daemon.cjs') && command.includes(scratch);
    } catch {
      return false;
    }
  };
  return process.platform === 'linux'
    ? megabytesOf(
        fs
          .readdirSync('/proc')
          .filter((name) => /^\d+$/.test(name))
          .find(isOurs),
      )
    : 0;
}

await traverse(['build'], root);
const early = { ...(await median(20, build)), megabytes: daemonMegabytes() };
await median(160, build);
const late = { ...(await median(20, build)), megabytes: daemonMegabytes() };
heading('One edit in a top library', 'peer');
row('builds 181 to 200 beside builds 1 to 20, with the memory of the background process and its workers', late, early);

const watch = startTraverse(['build', '--watch'], root);
await watch.until(/Watching/);
const saved = await median(15, async () => {
  await pause(200);
  const start = performance.now();
  edit();
  await watch.until(/Succeeded/);
  const ms = performance.now() - start;
  await watch.until(/Watching/);
  return { ms };
});
watch.stop();
row('a save under `--watch` beside a warm `traverse build`', saved, { ms: late.ms });

async function manyFiles(count) {
  const folder = join(scratch, `files${count}`);
  for (let i = 0; i < count; i++) {
    fs.mkdirSync(join(folder, `F${i % 100}`), { recursive: true });
    fs.writeFileSync(join(folder, `F${i % 100}`, `C${i}.cs`), `class C${i} { }\n`);
  }
  fs.writeFileSync(
    join(folder, 'Many.csproj'),
    '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>',
  );
  const first = await traverse(['build', '--no-daemon'], folder, { memoryEveryMs: 100 });
  return { first, second: await traverse(['build', '--no-daemon'], folder, { memoryEveryMs: 20 }) };
}

const [usual, large] = [await manyFiles(2000), await manyFiles(20_000)];
heading('One project of 20,000 files', 'traverse with 2,000');
row('first build', large.first, usual.first);
row('second build', large.second, usual.second);
