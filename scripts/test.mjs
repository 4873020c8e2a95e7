// Runs every test: unit and contract tests in Vitest, then browser tests in Playwright. `--no-skips` makes a skip fail.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installAndBuild, root, run } from './project.mjs';

installAndBuild();
const { findChromium, installChromium } = await import('./chromium.mjs');
process.env.STRATA_TEST_CHROMIUM = findChromium() ?? installChromium();
process.env.AWS_EC2_METADATA_DISABLED = 'true';
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** @param {string} command */
const installed = (command) => !spawnSync(command, ['--version']).error;

if (!process.env.STRATA_TEST_CEPH && ['radosgw', 'ceph-mon', 'ceph-osd', 'curl'].every(installed)) {
  const folder = mkdtempSync(join(tmpdir(), 'strata-ceph-'));
  // The monitor takes this port + 10,000; both stay below the range that the system hands out by itself.
  const port = randomInt(12_000, 22_000);
  Object.assign(process.env, {
    CEPH_S3_DIR: folder,
    CEPH_S3_PORT: String(port),
    STRATA_TEST_CEPH: `http://127.0.0.1:${port}`,
  });
  process.on('exit', () => {
    spawnSync('bash', ['scripts/ceph-s3', 'stop'], { cwd: root });
    rmSync(folder, { recursive: true, force: true });
  });
  run('bash', ['scripts/ceph-s3', 'start']);
}
if (!process.env.STRATA_TEST_CEPH) console.log('Ceph is not installed, so its tests are skipped.');

/**
 * @param {string} report
 * @param {string[]} args
 */
function suite(report, args) {
  const file = join(root, 'test-results', report);
  rmSync(file, { force: true });
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  return { ok: status === 0, report: existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {} };
}

const vitest = suite('vitest.json', [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--reporter=default',
  '--reporter=json',
  '--outputFile=test-results/vitest.json',
]);
const browser = suite('browser.json', ['node_modules/@playwright/test/cli.js', 'test']);

const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = vitest.report;
const { expected = 0, unexpected = 0, skipped = 0 } = browser.report.stats ?? {};
const skips = numPendingTests + skipped;
const forbiddenSkips = skips > 0 && process.argv.includes('--no-skips');
if (forbiddenSkips) console.error('Tests were skipped, and --no-skips forbids that.');
console.log(`\n${numPassedTests + expected} passed, ${numFailedTests + unexpected} failed, ${skips} skipped`);
process.exit(vitest.ok && browser.ok && !forbiddenSkips ? 0 : 1);
