import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores means one file at a time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['{main,shared,renderer,preload,scripts,bench}/**/*.test.ts'] },
      },
      {
        // The build runs only if one of these tests is selected.
        extends: true,
        test: { name: 'product', include: ['tests/**/*.test.ts'], globalSetup: 'tests/support/build.ts' },
      },
    ],
  },
});
