import { defaultExclude, defineConfig } from 'vitest/config';

const e2e = 'test/**/*.e2e.test.ts';

export default defineConfig({
  test: {
    projects: [
      {
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: [...defaultExclude, e2e], testTimeout: 60_000 },
      },
      {
        test: {
          name: 'e2e',
          include: [e2e],
          globalSetup: 'test/support/bundle.ts',
          // Some machines turn the compiler server off, which makes the tests take half as long again.
          env: { UseSharedCompilation: 'true' },
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
