import { defaultExclude, defineConfig } from 'vitest/config';

const e2e = 'test/**/*.e2e.test.ts';

export default defineConfig({
  test: {
    // The default leaves one core idle, and most tests wait for one process at a time.
    maxWorkers: '100%',
    projects: [
      {
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: [...defaultExclude, e2e], testTimeout: 60_000 },
      },
      {
        test: {
          name: 'e2e',
          include: [e2e],
          globalSetup: 'test/support/bundle.ts',
          // Without the compiler server the tests take half as long again.
          env: { UseSharedCompilation: 'true' },
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
