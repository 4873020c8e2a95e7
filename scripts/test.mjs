// Runs every test: unit and contract tests in Vitest, then browser tests in Playwright.
// `--no-skips` makes a skip fail, and `--packaged` gives the browser tests an installed copy of the package.
// `--quick` leaves out some repeats of a test on a further back end.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installPackage } from './install-package.mjs';
import { installAndBuild, root } from './project.mjs';
import { startCeph, startPostgres, startSeaweedFs } from './test-servers.mjs';

installAndBuild();
const { findChromium, installChromium } = await import('./chromium.mjs');
process.env.STRATA_TEST_CHROMIUM = findChromium() ?? installChromium();
process.env.AWS_EC2_METADATA_DISABLED = 'true';
if (process.argv.includes('--quick')) process.env.STRATA_TEST_QUICK = '1';
startCeph();
startPostgres();
startSeaweedFs();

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
  '--reporter=dot',
  '--reporter=json',
  '--outputFile=test-results/vitest.json',
]);
if (process.argv.includes('--packaged')) installPackage('tarball');
const browser = suite('browser.json', ['node_modules/@playwright/test/cli.js', 'test']);

const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = vitest.report;
const { expected = 0, unexpected = 0, skipped = 0 } = browser.report.stats ?? {};
const skips = numPendingTests + skipped;
const forbiddenSkips = skips > 0 && process.argv.includes('--no-skips');
if (forbiddenSkips) console.error('Tests were skipped, and --no-skips forbids that.');
console.log(`\n${numPassedTests + expected} passed, ${numFailedTests + unexpected} failed, ${skips} skipped`);
process.exit(vitest.ok && browser.ok && !forbiddenSkips ? 0 : 1);
