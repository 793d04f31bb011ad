import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/diagnostics/diagnostic.js';
import { configurationContents, configureProjects } from '../../../src/msbuild/solutions/configuration.js';
import { readSolution } from '../../../src/msbuild/solutions/read.js';
import { SLN, SLNF, SLNX } from './samples.js';

const read = (name: string, text: string) =>
  readSolution(
    resolve(name),
    new Map([
      [resolve('All.sln'), SLN],
      [resolve(name), text],
    ]),
  );

test.each([
  ['All.sln', '', /not a solution file/],
  ['All.sln', SLN.slice(0, SLN.indexOf('EndProjectSection')), /cut short/],
  ['All.sln', SLN.replace('Global\r', '<<<<<<< HEAD\r'), /merge marker/],
  ['All.sln', SLN.replace('"Gen", ', ''), /not of the form Project/],
  ['All.sln', SLN.replace('{00000002', '{00000007'), /not in the solution/],
  ['All.slnx', '<Project />', /<Solution>/],
  ['All.slnx', SLNX.replace('Off/Off', 'gen/gen'), /twice/],
  ['All.slnx', SLNX.replace('Project="Gen/', 'Project="Gone/'), /not in the solution/],
  ['A.slnf', '{', /not JSON/],
  ['A.slnf', SLNF.replace('All.sln', 'A.slnf'), /has the form/],
  ['A.slnf', SLNF.replace('Gen.csproj', 'New.csproj'), /New.csproj, which is not in All.sln/],
])('a broken %s is refused (%#)', (name, text, message) => {
  expect(() => read(name, text)).toThrow(message);
});

test('a .slnx takes rules from the type of a project, and the last rule wins', () => {
  const solution = read(
    'All.slnx',
    `<Solution><Configurations><Platform Name="x86" /><ProjectType Extension="proj" BasedOn="C#" /></Configurations>
      <Project Path="a.csproj" /><Project Path="b.vcxproj" /><Project Path="c.shproj" /><Project Path="d.proj" />
      <Project Path="e.esproj"><Build /><Platform Project="arm" /><Platform Solution="Debug|x86" Project="x64" /></Project>
    </Solution>`,
  );
  expect(configureProjects(solution, 'debug|X86').map(({ platform, builds }) => `${platform} ${builds}`)).toEqual([
    'AnyCPU true',
    'Win32 true',
    'x86 false',
    'AnyCPU true',
    'x64 true',
  ]);
});

test.each([
  ['All.sln', SLN],
  ['All.slnx', SLNX],
  ['A.slnf', SLNF],
])('any damage to %s gives a result or a coded error', (name, sample) => {
  const edit = fc.tuple(
    fc.nat(sample.length),
    fc.nat(30),
    fc.oneof(fc.string(), fc.constantFrom(...sample.split(/\b/))),
  );
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const text = edits.reduce((was, [at, cut, put]) => was.slice(0, at) + put + was.slice(at + cut), sample);
      try {
        configurationContents(configureProjects(read(name, text), 'Debug|Any CPU'));
        outcomes.add('read');
      } catch (thrown) {
        if (!(thrown instanceof InputError)) throw thrown;
        outcomes.add('refused');
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(outcomes).toEqual(new Set(['read', 'refused']));
});
