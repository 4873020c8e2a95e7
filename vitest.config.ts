import { defineConfig } from 'vitest/config';
import { unitTestFolders } from './scripts/select-tests.mjs';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    env: { AWS_EC2_METADATA_DISABLED: 'true', AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true' },
    // This is one more than CI has cores, because contract tests spend time waiting for disks, start-ups and timeouts.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: unitTestFolders.map((folder) => `${folder}/**/*.test.ts`) },
      },
      {
        extends: true,
        test: {
          name: 'contract',
          include: ['e2e/contract/**/*.test.ts'],
          globalSetup: 'scripts/build-before-tests.mjs',
          runner: 'e2e/support/refusal-runner.ts',
          // These tests keep their state in consoles of their own, so each worker needs to load the AWS SDK only once.
          isolate: false,
        },
      },
    ],
  },
});
