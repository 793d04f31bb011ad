#!/usr/bin/env node
// Changes a mixed repository at random, builds it, and compares every file under bin with a clean `dotnet build`.
//   node scripts/changes.mjs [--changes 300] [--seed 1] [--states 50]
// A clean build costs far more than a change, so the changes wander among at most `--states` states of the sources.
import { existsSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { Checkout } from './changes/checkout.mjs';
import { SWITCHES } from './changes/sources.mjs';
import { chance } from './faults/chance.mjs';
import { Scratch } from './faults/scratch.mjs';
import { differences, filesUnder } from './faults/subject.mjs';

const option = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({ options: { changes: option('300'), seed: option('1'), states: option('50') } });
const [changes, seed, mostStates] = [values.changes, values.seed, values.states].map(Number);

const { random, pick } = chance(seed);
const scratch = new Scratch('changes');
const checkout = new Checkout(scratch.root);
/** The outputs of a clean build, by state. */
const references = new Map();
const flips = new Map(SWITCHES.map((name) => [name, 0]));
let state = new Set();

const keyOf = (switches) => [...switches].sort().join();
const flipped = (name) => new Set(state.has(name) ? [...state].filter((each) => each !== name) : [...state, name]);
const flags = (switches) => (switches.has('global property') ? ['-p:Flavour=mint'] : []);
const variables = (switches) => ({ EDITION: switches.has('environment variable') ? 'second' : undefined });
const remove = (paths) => paths.forEach((path) => rmSync(path, { recursive: true, force: true }));

async function dotnetBuild(switches) {
  const args = ['build', 'All.slnx', '-nodeReuse:false', '-m:1', ...flags(switches)];
  const { code, output } = await scratch.processes.start('dotnet', args, variables(switches)).ended;
  if (code !== 0) throw new Error(`dotnet build failed in ${scratch.root}:\n${output}`);
}

/** In a new checkout at the same path, since the path goes into the outputs. */
async function reference() {
  if (!references.has(keyOf(state))) {
    const aside = join(scratch.folder, 'aside');
    renameSync(scratch.root, aside);
    checkout.create();
    checkout.enter(state);
    await dotnetBuild(state);
    references.set(keyOf(state), checkout.outputs());
    remove([scratch.root]);
    renameSync(aside, scratch.root);
  }
  return references.get(keyOf(state));
}

/** New states are spread over the whole run, and reached by the switches that have been used least. */
function chooseSwitch(number) {
  const known = SWITCHES.filter((name) => references.has(keyOf(flipped(name))));
  const mayExplore = known.length === 0 || references.size < (mostStates * number) / changes;
  const candidates = mayExplore ? SWITCHES : known;
  const least = Math.min(...candidates.map((name) => flips.get(name)));
  return pick(candidates.filter((name) => flips.get(name) === least));
}

function edit(number) {
  const name = chooseSwitch(number);
  const backdated = random() < 0.4;
  flips.set(name, flips.get(name) + 1);
  state = flipped(name);
  checkout.enter(state, { backdated });
  return `${name} ${state.has(name) ? 'on' : 'off'}${backdated ? ', with old times' : ''}`;
}

/** Does something to one file under bin or obj. */
function spoil(what, action) {
  const files = checkout
    .folders(pick(['bin', 'bin', 'obj']))
    .filter(existsSync)
    .flatMap(filesUnder);
  const file = pick(files);
  action(file);
  return `${relative(scratch.root, file)} ${what}`;
}

function damage(file) {
  const [bytes, { atime, mtime }] = [readFileSync(file), statSync(file)];
  writeFileSync(file, bytes.fill(0, bytes.length >> 1));
  utimesSync(file, atime, mtime);
}

/** Changes that leave the sources as they are. */
const DISTURBANCES = [
  () => spoil('deleted', rmSync),
  () => spoil('damaged', damage),
  () => {
    const file = pick(checkout.files(state));
    utimesSync(file, new Date(), new Date());
    return `${relative(scratch.root, file)} touched`;
  },
  () => {
    const names = pick([['bin'], ['obj'], ['.traverse'], ['bin', 'obj'], ['bin', 'obj', '.traverse']]);
    remove([...checkout.folders(...names), ...names.map((name) => join(scratch.root, name))]);
    return `${names.join(', ')} deleted`;
  },
  async () => {
    const name = pick(SWITCHES);
    const built = random() < 0.5;
    const visited = flipped(built ? name : 'branch');
    checkout.enter(visited);
    if (built) await dotnetBuild(visited);
    checkout.enter(state);
    return built ? `dotnet build with another ${name}` : 'a branch switch and back';
  },
];

async function check(label, more = []) {
  const started = performance.now();
  const { code, output } = await scratch.traverse(['build', ...flags(state), ...more], variables(state)).ended;
  const ms = Math.round(performance.now() - started);
  const problems = code === 0 ? differences(checkout.outputs(), await reference()) : [`the build exited with ${code}`];
  console.log(`${label}: ${problems.length > 0 ? 'FAILED' : 'ok'} in ${ms} ms`);
  if (problems.length > 0) console.log([...problems, output].join('\n'));
  return problems.length === 0;
}

async function play(number) {
  const change = random() < 0.65 ? edit(number) : await pick(DISTURBANCES)();
  // Otherwise a state that comes again would never be built on top of another's outputs.
  const forgets = random() < 0.35;
  if (forgets) remove([scratch.cache]);
  // What a new worker records must serve the next build as well as a warm one's record.
  const cold = random() < 0.25;
  const label = `${number}: ${change}${forgets ? ', cache deleted' : ''}${cold ? ', new workers' : ''}`;
  return check(label, cold ? ['--no-daemon'] : []);
}

checkout.create();
let passed = 0;
if (await check('first build')) while (passed < changes && (await play(passed + 1))) passed++;
await scratch.close(passed === changes, `${passed} of ${changes} changes passed, in ${references.size} states.`);
