import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    env: { AWS_EC2_METADATA_DISABLED: 'true', AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true' },
    // One more than CI's cores, since contract tests also wait: for syncs, for start-ups and for claims to lapse.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'unit', include: ['{lib,components}/**/*.test.ts'] } },
      // These keep their state in consoles of their own, so a worker need load the SDK only once.
      { extends: true, test: { name: 'contract', include: ['e2e/contract/**/*.test.ts'], isolate: false } },
    ],
  },
});
