import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.mjs';

process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

export const launchOptions = {
  executablePath: findChromium(),
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-first-run',
    // Chromium starts two pages for its address bar in every context, which cost as much as a test.
    // The flag replaces Playwright's own list, so the rest of it keeps the browser as quiet as that does.
    `--disable-features=${[
      'WebUIOmniboxPopup',
      'WebUIOmniboxAimPopup',
      'AimEnabled',
      'HttpsUpgrades',
      'HttpsFirstBalancedModeAutoEnable',
      'MediaRouter',
      'NetworkTimeServiceQuerying',
      'OptimizationHints',
      'PaintHolding',
      'DestroyProfileOnBrowserClose',
      'AvoidCorsURLLoaderRestartOnRedirect',
    ].join()}`,
  ],
};

export default defineConfig({
  testDir: 'e2e/browser',
  outputDir: 'test-results/browser',
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: [['list'], ['json', { outputFile: 'test-results/browser.json' }]],
  use: {
    viewport: { width: 1440, height: 900 },
    screenshot: 'only-on-failure',
    // Every click would wait for a menu's or a dialog's animation.
    contextOptions: { reducedMotion: 'reduce' },
    // A GPU would only be emulated.
    launchOptions: {
      ...launchOptions,
      args: [...launchOptions.args, '--disable-gpu'],
    },
  },
  projects: [
    // The local store has no customer keys.
    { name: 'local', testIgnore: ['customer-key.spec.ts', 'upload-with-key.spec.ts'] },
    // These do not depend on the storage behind the console.
    {
      name: 'ceph',
      // A quick run repeats the main job here, with what only Ceph has and the locks, in which it differs most.
      grep: process.env.STRATA_TEST_QUICK
        ? /@main-job|customer-key|upload-with-key|protection\.spec/
        : undefined,
      grepInvert: /@any-storage|@local-only/,
      testIgnore: ['account.spec.ts', 'audit.spec.ts', 'single-sign-on.spec.ts', 'team.spec.ts'],
    },
  ],
});
