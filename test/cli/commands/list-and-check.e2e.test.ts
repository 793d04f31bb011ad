import { expect, test } from 'vitest';
import { dirs, project, properties, reference, skipRule } from '../../graph/loading.js';
import { repository } from '../../support/repository.js';

const FILES = {
  'dirs.proj': dirs(properties({ TraversalSkipUnsupportedProjects: 'true' }), reference('src/*/*.csproj')),
  'src/App/App.csproj': project('net10.0', reference('../Core/Core.csproj')),
  'src/Core/Core.csproj': project('net8.0;net10.0'),
  'src/Web/Web.csproj': project('net10.0', skipRule('true')),
};
/** Neither command may need .NET. */
const env = { PATH: '', DOTNET_ROOT: undefined, DOTNET_HOST_PATH: undefined };

test('list prints paths from the current folder, or data, and nothing else on standard output', async () => {
  const repo = repository(FILES);
  expect(await repo.traverse(['list', '..', '-v', 'detailed', '--project', 'app'], { env, cwd: 'src' })).toMatchObject({
    code: 0,
    stdout: 'Core/Core.csproj\nApp/App.csproj\n',
    stderr: 'The graph was read without MSBuild.\n',
  });
  expect((await repo.traverse(['list', '--shard', '2/2'], { env })).stdout).toBe('src/App/App.csproj\n');
  expect((await repo.traverse(['list', '--shard', '3/3'], { env })).stdout).toBe('');
  expect(JSON.parse((await repo.traverse(['list', '--json'], { env })).stdout)).toEqual({
    version: 1,
    projects: [
      { path: 'src/Core/Core.csproj', references: [], frameworks: ['net8.0', 'net10.0'] },
      { path: 'src/App/App.csproj', references: ['src/Core/Core.csproj'], frameworks: ['net10.0'] },
    ],
    skipped: [{ path: 'src/Web/Web.csproj', reason: 'Off; sorry.' }],
  });
});

test('check fails for errors only, unless flags say otherwise', async () => {
  const repo = repository(FILES);
  const check = (...flags: string[]) => repo.traverse(['check', ...flags], { env });
  expect(await check()).toMatchObject({ code: 0, stdout: 'Checked 2 projects: no findings.\n' });

  repo.write({ 'dirs.proj': dirs(reference('src/App/App.csproj;tools/*.csproj')) });
  expect(await check()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^dirs.proj\(2,\d+\): warning TRV3003/),
  });
  expect(await check('-warnAsError')).toMatchObject({ code: 1 });

  repo.write({ 'src/App/App.csproj': project('net6.0', reference('../Core/Core.csproj')) });
  const { code, stdout } = await check('--json', '-nowarn:trv3003,TRV3004');
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    findings: [{ severity: 'error', code: 'TRV3004', file: 'src/App/App.csproj', line: 3 }],
  });
});

test('no answer is a command to a CI service, and its data stays the same', async () => {
  const repo = repository({ 'dirs.proj': dirs(reference('*/*.csproj')), '##[error]A/A.csproj': project('net10.0') });
  const ask = async (...args: string[]) => (await repo.traverse(args, { env: { ...env, TF_BUILD: 'true' } })).stdout;
  expect(await ask('list')).toBe('# #[error]A/A.csproj\n');
  expect(await ask('eval', '-p:A=##[error]', '-getProperty:A')).toBe('# #[error]\n');
  const json = await ask('eval', '-p:A=##[error];B=', '-getProperty:A,B');
  expect(json).not.toContain('#');
  expect(JSON.parse(json)).toEqual({ Properties: { A: '##[error]', B: '' } });
});
