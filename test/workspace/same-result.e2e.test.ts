import { utimesSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PROJECTS, sources } from '../../scripts/changes/sources.mjs';
import { ownDaemon } from '../support/daemon.js';
import { deleteOutputs, hostTrace, outputsOf, reported } from '../support/outputs.js';
import { type Files, Repository } from '../support/repository.js';

const NET = '<TargetFramework>net10.0</TargetFramework>';
const NAMES = [...PROJECTS, 'Sums', 'Site'];

/** The repository of scripts/changes.mjs, with F# and a web site added. */
function files(): Files {
  const mixed = Object.entries(sources(new Set())).filter(([, text]) => text !== undefined);
  const added = '<Project Path="Sums/Sums.fsproj" /><Project Path="Site/Site.csproj" /></Solution>';
  const base = Object.fromEntries(mixed) as Record<string, string>;
  return {
    ...base,
    'All.slnx': base['All.slnx'].replace('</Solution>', added),
    // A project with several frameworks cannot be published without naming one.
    'Directory.Build.targets': `<Project><PropertyGroup Condition="'$(OutputType)' != 'Exe'"><IsPublishable>false</IsPublishable></PropertyGroup></Project>`,
    'Sums/Sums.fsproj': `<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup>${NET}<SatelliteResourceLanguages>fr</SatelliteResourceLanguages></PropertyGroup>
      <ItemGroup><Compile Include="Sums.fs" /><ProjectReference Include="../Core/Core.csproj" /></ItemGroup>
    </Project>`,
    'Sums/Sums.fs': 'module Sums\nlet twice x = 2 * x + Core.Size\n',
    'Site/Site.csproj': `<Project Sdk="Microsoft.NET.Sdk.Web">
      <PropertyGroup>${NET}</PropertyGroup>
      <ItemGroup><ProjectReference Include="../Sums/Sums.fsproj" /></ItemGroup>
    </Project>`,
    'Site/Program.cs': 'Microsoft.AspNetCore.Builder.WebApplication.Create().Run();\n',
    'Site/Pages/Index.cshtml': '@page\n<p>@Sums.twice(2)</p>\n',
    'Site/Pages/Index.cshtml.css': 'p { color: red }\n',
    'Site/wwwroot/site.css': 'body { margin: 0 }\n',
    'Site/appsettings.json': '{}\n',
  };
}

const repo = new Repository(files());
afterAll(() => repo.remove());
ownDaemon(repo, afterAll);

const RELEASE = ['-c', 'Release'];
const expected: Record<string, Record<string, string>> = {};

async function dotnet(verb: string, ...args: string[]) {
  const { code, output } = await repo.dotnet([verb, 'All.slnx', ...RELEASE, '-nodeReuse:false', '-m:1', ...args]);
  expect(code, output).toBe(0);
}

/** The web SDK writes the time at which it made a file into its list of endpoints. */
function outputs() {
  const all = outputsOf(repo);
  for (const path of Object.keys(all).filter((each) => each.endsWith('.endpoints.json')))
    all[path] = repo.read(path).replace(/\w{3}, \d\d \w{3} \d{4} [\d:]+ GMT/g, 'a time');
  return all;
}

async function traverse(verb: string, args: string[] = [], env?: NodeJS.ProcessEnv) {
  const run = await reported(repo, [verb, ...RELEASE, ...args], { env });
  expect(run.code, run.output).toBe(0);
  return run;
}

const LEFT_OUT: Record<string, string[]> = { pack: ['Site'], publish: ['Generator', 'Core', 'Menü Text', 'Sums'] };
const each = (verb: string, status: string) =>
  Object.fromEntries(NAMES.map((name) => [name, LEFT_OUT[verb]?.includes(name) ? 'skipped' : status]));

const EDITS = { 'Site/wwwroot/site.css': 'body { margin: 1 }\n', 'Site/Pages/Index.cshtml.css': 'p { color: tan }\n' };
const backdate = () => Object.keys(EDITS).forEach((path) => utimesSync(repo.path(path), 1e9, 1e9));

beforeAll(async () => {
  backdate();
  await repo.commit();
  for (const verb of ['build', 'pack', 'publish']) {
    await dotnet(verb, ...(verb === 'build' ? [] : ['--no-build']));
    expected[verb] = outputs();
  }
  deleteOutputs(repo);
});

test.each([
  ['build', 'App/bin/Release/net10.0/fr/Menü Text.resources.dll'],
  ['pack', 'Core/bin/Release/Core.1.0.0.nupkg/lib/net10.0/Core.dll'],
  ['publish', 'Site/bin/Release/net10.0/publish/wwwroot/site.css'],
])("%s gives dotnet's files", async (verb, sample) => {
  await traverse(verb);
  expect(Object.keys(expected[verb])).toContain(sample);
  expect(outputs()).toEqual(expected[verb]);
});

test('nothing runs a second time, in any kind of project', async () => {
  const hosts = hostTrace(repo);
  for (const verb of ['build', 'pack', 'publish']) {
    const { statusesOf, told } = await traverse(verb, ['--no-daemon'], hosts.env);
    expect(hosts.started(), told).toBe(false);
    expect(statusesOf(verb), told).toEqual(each(verb, 'up-to-date'));
  }
});

test('the cache gives the same files, and dotnet can go on from them', async () => {
  deleteOutputs(repo);
  for (const verb of ['build', 'pack', 'publish']) {
    const { statusesOf, told } = await traverse(verb);
    expect(statusesOf(verb), told).toEqual(each(verb, 'cached'));
    expect(outputs()).toEqual(expected[verb]);
  }
  await dotnet('build');
  expect(outputs()).toEqual(expected.publish);
});

test("edits to a site that keep size and time give what dotnet's clean build gives", async () => {
  repo.write(EDITS);
  backdate();
  await traverse('publish');
  const ofSite = () => Object.fromEntries(Object.entries(outputs()).filter(([path]) => path.startsWith('Site/')));
  const actual = ofSite();
  repo.delete('Site/bin', 'Site/obj');
  const { code, output } = await repo.dotnet(['publish', 'Site', '-nodeReuse:false', '-m:1']);
  expect(code, output).toBe(0);
  expect(actual).toEqual(ofSite());
});
