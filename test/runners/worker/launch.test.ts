import { expect, test } from 'vitest';
import type { Sdk } from '../../../src/runners/dotnet/sdk.js';
import { launchOf } from '../../../src/runners/worker/launch.js';

const sdk = { dotnet: '/dotnet/dotnet', folder: '/dotnet/sdk/10.0.100' } as Sdk;

test.each(['HTTPS_PROXY', 'no_proxy', 'NUGET_PACKAGES'])('%s is read once, so it calls for another worker', (name) => {
  expect(launchOf(sdk, '/worker', { [name]: 'x' })).not.toEqual(launchOf(sdk, '/worker', {}));
});

test('other variables do not', () => {
  expect(launchOf(sdk, '/worker', { Flavor: 'x' })).toEqual(launchOf(sdk, '/worker', {}));
});
