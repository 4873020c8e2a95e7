// Runs the main job's browser tests in an installed Firefox, which Playwright drives over WebDriver BiDi.
import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import chromium from '../playwright.config';

export default defineConfig({
  ...chromium,
  testDir: 'browser',
  outputDir: '../test-results/firefox',
  globalSetup: '../scripts/build-before-tests.mjs',
  reporter: 'list',
  workers: 1,
  grep: /@main-job/,
  use: {
    ...chromium.use,
    browserName: 'firefox',
    channel: 'moz-firefox',
    // Firefox ESR cannot emulate media features over BiDi, so a preference turns the animations off.
    launchOptions: {
      executablePath: join(import.meta.dirname, 'support/firefox-launcher.mjs'),
      firefoxUserPrefs: {
        'ui.prefersReducedMotion': 1,
        // This keeps Firefox from fetching its remote settings from Mozilla.
        'services.settings.server': 'data:,#remote-settings-dummy/v1',
      },
    },
  },
  // The first file reads the web app manifest through Chromium's own debugging protocol, and the second needs MinIO.
  projects: [{ name: 'local', testIgnore: ['public-files.spec.ts', 'minio.spec.ts'] }],
});
