// `traverse list`, with no stored state, beside MSBuild's graph load; and how it grows with the repository.
//
//   node bench/graph.mjs
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commit, dotnet, editBody, heading, makeRepository, median, row, scratch, traverse } from './measure.mjs';

async function list(root, ...flags) {
  const { ms } = await median(9, () => traverse(['list', ...flags], root));
  // Sampling takes time itself, so memory has a run of its own.
  const { megabytes } = await traverse(['list', ...flags], root, { memoryEveryMs: 5 });
  return { ms, megabytes };
}

function makeChain(length) {
  const root = join(scratch, `chain${length}`);
  const project = (sdk, reference) =>
    `<Project Sdk="${sdk}"><ItemGroup>${reference ? `<ProjectReference Include="${reference}" />` : ''}</ItemGroup></Project>`;
  for (let i = 0; i < length; i++) {
    mkdirSync(join(root, `P${i}`), { recursive: true });
    writeFileSync(
      join(root, `P${i}`, `P${i}.csproj`),
      project('Microsoft.NET.Sdk', i && `../P${i - 1}/P${i - 1}.csproj`),
    );
  }
  writeFileSync(join(root, 'dirs.proj'), project('Microsoft.Build.Traversal', `P${length - 1}/P${length - 1}.csproj`));
  writeFileSync(
    join(root, 'Directory.Build.props'),
    '<Project><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>',
  );
  return root;
}

const usual = makeRepository('usual', 500, 1);
const listed = await list(usual);
heading('550 projects', 'peer');
row(
  '`list` beside `dotnet msbuild -graph:NoBuild`',
  listed,
  await dotnet(['msbuild', 'All.slnx', '-graph:NoBuild'], usual, { memoryEveryMs: 250 }),
);
await commit(usual);
editBody(usual, 'src/Layer0/Lib0');
row('`list --affected` beside `list`', await list(usual, '--affected', '--base', 'main'), listed);

heading('Ten times the size', 'traverse at the usual size');
row('`list`, 5,500 projects and 550', await list(makeRepository('large', 5000, 1)), listed);
row('`list`, a chain of 2,000 and of 200', await list(makeChain(2000)), await list(makeChain(200)));
