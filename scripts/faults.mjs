#!/usr/bin/env node
// Kills or damages something at random, builds again, and compares every file under bin with a clean `dotnet build`.
//   node scripts/faults.mjs [--rounds 200] [--seed 1] [--states 4]
// The seed fixes what is done in each round. The moment of a kill also depends on the speed of the machine.
import { existsSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chance } from './faults/chance.mjs';
import { Scratch } from './faults/scratch.mjs';
import { differences, filesUnder, Subject } from './faults/subject.mjs';

const option = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({ options: { rounds: option('200'), seed: option('1'), states: option('4') } });
const [rounds, seed, stateCount] = [values.rounds, values.seed, values.states].map(Number);

const { random, pick } = chance(seed);
const scratch = new Scratch('faults');
const { cache, processes } = scratch;
const subject = new Subject(scratch.root);
const build = (daemon) => scratch.traverse(['build', ...(daemon ? [] : ['--no-daemon'])]);

/** What is deleted before a round decides where a kill lands: in a compile, a copy, a cache write or a restore. */
const WIPES = {
  nothing: () => [],
  cache: () => [cache],
  bin: () => subject.folders('bin'),
  'bin and obj': () => subject.folders('bin', 'obj'),
  everything: () => [...subject.folders('bin', 'obj'), join(subject.root, '.traverse'), cache],
};

const VERSION = /^(TRVS|traverse[a-z -]+|\{"version":)./s;

const DAMAGES = {
  'cut short': (bytes, at) => bytes.subarray(0, at),
  emptied: () => '',
  zeroed: (bytes, at) => bytes.fill(0, at),
  'one bit changed': (bytes, at) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte)),
  'of a newer version': (bytes) =>
    Buffer.from(
      bytes.toString('latin1').replace(VERSION, (_, before) => `${before}9`),
      'latin1',
    ),
};

const tally = { kills: 0, damages: 0 };
/** How long each kind of build is thought to take, so that kills are spread over the whole of it. */
const lengths = new Map();

async function kill({ daemon, wipe, victim, signal, tears, fractions: [moment, which, place] }) {
  const kind = `${daemon} ${wipe}`;
  const length = lengths.get(kind) ?? 1500;
  const started = Date.now();
  const run = build(daemon);
  const finished = await Promise.race([run.ended, delay(moment * length)]);
  lengths.set(kind, finished ? Date.now() - started : length * 1.3);
  if (finished) return 'the build ended first';
  const candidates = processes.members(run.pid, daemon);
  const preferred = candidates.filter(({ role }) => role === victim);
  const target = pick(preferred.length > 0 ? preferred : candidates, which);
  if (target && processes.signal(target.pid, signal)) tally.kills++;
  await run.ended;
  const torn = tears ? tear(started, place) : '';
  return `${signal} to ${target?.role ?? 'nobody'} after ${Math.round(moment * length)} ms${torn}`;
}

/** MSBuild writes in place, but so briefly that a kill seldom hits a write. This leaves what such a kill would. */
function tear(since, place) {
  const files = subject.folders('bin', 'obj').filter(existsSync).flatMap(filesUnder);
  const dated = files.map((file) => ({ file, ...statSync(file, { throwIfNoEntry: false }) }));
  const [last] = dated.filter(({ ctimeMs }) => ctimeMs >= since).sort((a, b) => b.ctimeMs - a.ctimeMs);
  if (!last) return '';
  truncateSync(last.file, Math.floor(place * last.size));
  return `, ${relative(subject.root, last.file)} torn`;
}

/** Up to half of the files in one place, since most files of the cache belong to other states and are not read. */
function damage({ how, fractions: [which, share, place] }) {
  const state = join(subject.root, '.traverse');
  const folder = pick([state, state, cache, cache, scratch.daemon].filter(existsSync), which);
  const files = folder ? filesUnder(folder) : [];
  const step = 2 + Math.floor(share * 4);
  const chosen = files.filter((_, index) => index % step === Math.floor(place * Math.min(step, files.length)));
  for (const file of chosen) {
    const bytes = readFileSync(file);
    writeFileSync(file, DAMAGES[how](bytes, Math.floor(place * bytes.length)));
  }
  tally.damages += chosen.length;
  return `${chosen.length} files in ${relative(scratch.folder, folder ?? scratch.folder)} ${how}`;
}

/** Every choice is drawn here, so that timing cannot shift the choices of later rounds. */
function plan(round) {
  const states = [...Array(stateCount).keys()];
  const state = pick(states);
  const fault = round % 3 === 0 ? damage : kill;
  return {
    fault,
    state,
    // Going back after a kill is what exposes a record that outlived its outputs.
    stateAfter: pick([state, pick(states)]),
    wipe: pick(fault === kill ? ['cache', ...Object.keys(WIPES)] : ['nothing', 'bin', 'bin and obj']),
    daemon: random() < 0.7,
    victim: pick(['the command', 'the command', 'the background process', 'a worker', 'a worker']),
    signal: pick(['SIGKILL', 'SIGKILL', 'SIGKILL', 'SIGTERM']),
    tears: random() < 0.6,
    how: pick(Object.keys(DAMAGES)),
    fractions: [random(), random(), random()],
  };
}

async function play(round, expected) {
  const choices = plan(round);
  subject.write(choices.state);
  for (const path of WIPES[choices.wipe]()) rmSync(path, { recursive: true, force: true });
  const fault = await choices.fault(choices);
  subject.write(choices.stateAfter);
  const { code, output } = await build(choices.daemon).ended;
  const problems =
    code === 0 ? differences(subject.outputs(), expected[choices.stateAfter]) : [`the next build exited with ${code}`];
  problems.push(...(await processes.problems()));
  const mode = choices.daemon ? '' : ', no daemon';
  console.log(
    `${round}: state ${choices.state} then ${choices.stateAfter}, ${choices.wipe} deleted${mode}, ${fault}: ${problems.length > 0 ? 'FAILED' : 'ok'}`,
  );
  if (problems.length > 0) console.log([...problems, output].join('\n'));
  return problems.length === 0;
}

/** In the same folder, since its path goes into the outputs. */
async function reference(state) {
  subject.write(state);
  const { code, output } = await processes.start('dotnet', ['build', 'App/App.csproj', '-nodeReuse:false']).ended;
  if (code !== 0) throw new Error(`dotnet build failed:\n${output}`);
  const outputs = subject.outputs();
  for (const folder of subject.folders('bin', 'obj')) rmSync(folder, { recursive: true });
  return outputs;
}

const expected = [];
for (let state = 0; state < stateCount; state++) expected.push(await reference(state));
let passed = 0;
while (passed < rounds && (await play(passed + 1, expected))) passed++;
await scratch.close(
  passed === rounds,
  `${passed} of ${rounds} rounds passed, with ${tally.kills} kills and ${tally.damages} damaged files.`,
);
