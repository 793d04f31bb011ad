// `traverse build` beside `dotnet build All.slnx`, each in its own copy of one repository and given the same change.
//
//   node bench/builds.mjs [LIBRARIES=50] [PEER_RUNS=3] [ROW...]     rows: cold warm cached nothing touched top bottom
import { readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { cache, dotnet, editBody, heading, makeRepository, median, removeOutputs, row, traverse } from './measure.mjs';

const [libraries = '50', peerRuns = '3', ...chosen] = process.argv.slice(2);
const ours = makeRepository('ours', libraries);
const theirs = makeRepository('theirs', libraries);
const first = (layer) =>
  join(
    'src',
    layer,
    readdirSync(join(ours, 'src', layer))
      .filter((name) => name.startsWith('Lib'))
      .sort()[0],
  );

function removeAll(root) {
  removeOutputs(root);
  if (root === ours) rmSync(cache, { recursive: true, force: true });
}

const ROWS = {
  cold: { name: 'clean, no warm worker', change: removeAll, clean: true, flags: ['--no-daemon'], memoryEveryMs: 250 },
  warm: { name: '`bin`, `obj`, `.traverse` and the cache deleted, workers warm', change: removeAll, clean: true },
  cached: { name: '`bin`, `obj` and `.traverse` deleted, cache kept', change: removeOutputs, clean: true },
  nothing: { name: 'nothing', change: () => undefined },
  // A moved stamp makes traverse read the graph and every record, as on the first build after a change.
  touched: {
    name: 'nothing but the time of one file',
    change: (root) => utimesSync(join(root, 'dirs.proj'), new Date(), new Date()),
  },
  top: { name: 'a method body in a top library', change: (root) => editBody(root, first('Layer4')) },
  bottom: { name: 'a method body in a bottom library', change: (root) => editBody(root, first('Layer0')) },
};

// This compiles the worker, fetches the packages, and warms the compiler server and the workers.
await traverse(['build'], ours);
heading(`Change, ${libraries} libraries`, '`dotnet build`');
let cleanPeer;
let built = false;
for (const [key, { name, change, clean, flags = [], memoryEveryMs }] of Object.entries(ROWS)) {
  if (chosen.length && !chosen.includes(key)) continue;
  const after = (root, build) => () => {
    change(root);
    return build();
  };
  const peerBuild = () => dotnet(['build', 'All.slnx'], theirs, { memoryEveryMs });
  if (!clean && !built) await peerBuild();
  built = true;
  // dotnet has no cache and no warm worker, so the three clean rows are one and the same to it.
  const peer = (clean && cleanPeer) || (await median(Number(peerRuns), after(theirs, peerBuild)));
  if (clean) cleanPeer = { ms: peer.ms };
  const runs = clean ? Number(peerRuns) : 7;
  row(
    name,
    await median(
      runs,
      after(ours, () => traverse(['build', ...flags], ours, { memoryEveryMs })),
    ),
    peer,
  );
}
