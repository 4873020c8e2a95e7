import { defineConfig } from '@playwright/test';
import browserTests, { launchOptions } from '../../playwright.config';

export default defineConfig({
  testMatch: '*.bench.ts',
  outputDir: '../../test-results/bench',
  globalSetup: '../../scripts/build-before-tests.mjs',
  workers: 1,
  timeout: 30 * 60_000,
  expect: browserTests.expect,
  reporter: [['list'], ['./support/table-reporter.ts']],
  // The browser as people have it, without the tests' savings.
  // Without a limit of its own, a click on what is not there would wait out the half hour.
  use: { viewport: browserTests.use.viewport, launchOptions, actionTimeout: 5 * 60_000 },
});
