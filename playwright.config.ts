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
    // Chromium starts two pages for its address bar in every context, which takes as long as a test.
    // This flag replaces Playwright's own list of disabled features, so the other entries repeat that list.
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
  globalSetup: './scripts/build-before-tests.mjs',
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: [['list'], ['json', { outputFile: 'test-results/browser.json' }]],
  use: {
    viewport: { width: 1440, height: 900 },
    screenshot: 'only-on-failure',
    // Without this, every click would wait for a menu's or a dialog's animation.
    contextOptions: { reducedMotion: 'reduce' },
    // Test machines have no GPU, and emulating one is slow.
    launchOptions: {
      ...launchOptions,
      args: [...launchOptions.args, '--disable-gpu'],
    },
  },
  projects: [
    // The local store has no customer keys.
    { name: 'local', testIgnore: ['customer-key.spec.ts', 'upload-with-key.spec.ts', 'minio.spec.ts'] },
    {
      name: 'ceph',
      // A quick run repeats only the main job, customer keys and object locks, where Ceph differs most.
      grep: process.env.STRATA_TEST_QUICK
        ? /@main-job|customer-key|upload-with-key|protection\.spec/
        : undefined,
      grepInvert: /@any-storage|@local-only|@minio-too/,
      // These files do not depend on the storage server, so they run only on the local store.
      testIgnore: [
        'account.spec.ts',
        'audit.spec.ts',
        'single-sign-on.spec.ts',
        'team.spec.ts',
        'minio.spec.ts',
      ],
    },
    ...['minio', 'seaweedfs', 'garage'].map((name) => ({
      name,
      grep: name === 'minio' ? /@main-job|@minio-too/ : /@main-job/,
      grepInvert: /@any-storage/,
      testIgnore: name === 'minio' ? [] : ['minio.spec.ts'],
    })),
  ],
});
