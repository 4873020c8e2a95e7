// Runs the unit and contract tests in Vitest, and then the browser tests in Playwright.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { installPackage } from './install-package.mjs';
import { fail, installAndBuild, installIfStale, root } from './project.mjs';
import { playwrightFilters, selectTests } from './select-tests.mjs';
import { allServers, startServers } from './test-servers.mjs';

const usage = `Usage: npm test -- [PATTERN...] [--no-skips] [--packaged] [--quick]

  PATTERN     Run only the test files whose path contains this text
  --no-skips  Fail if a test is skipped
  --packaged  Run the browser tests against an installed copy of the package
  --quick     Run every test, but repeat fewer of them on further servers`;

function readArguments() {
  const flag = /** @type {const} */ ({ type: 'boolean' });
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { 'no-skips': flag, packaged: flag, quick: flag },
    });
    return { flags: values, runsAll: positionals.length === 0, files: selectTests(positionals) };
  } catch (error) {
    // The parser's message goes on with advice about positional arguments, which does not apply here.
    const [reason] = /** @type {Error} */ (error).message.split(' To specify');
    return fail(`${reason}\n\n${usage}`);
  }
}

/**
 * @param {string} reportName
 * @param {string[]} args
 */
function runSuite(reportName, args) {
  const file = join(root, 'test-results', reportName);
  rmSync(file, { force: true });
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  return { ok: status === 0, report: existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {} };
}

const { flags, runsAll, files } = readArguments();
const vitestFiles = [...files.unit, ...files.contract];
process.env.AWS_EC2_METADATA_DISABLED = 'true';
if (flags.quick) process.env.STRATA_TEST_QUICK = '1';

const needsBuild = files.contract.length + files.browser.length > 0 && !process.env.STRATA_TEST_BIN;
if (needsBuild) installAndBuild();
else installIfStale();

// These modules import packages, so they can be loaded only after the install.
if (files.browser.length > 0) {
  const { findChromium, installChromium } = await import('./chromium.mjs');
  process.env.STRATA_TEST_CHROMIUM = findChromium() ?? installChromium();
}
const { neededServers } = await import('./needed-servers.mjs');
const missingServers = startServers(runsAll ? allServers : await neededServers(files));

let vitest;
if (vitestFiles.length > 0) {
  vitest = runSuite('vitest.json', [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--reporter=dot',
    '--reporter=json',
    '--outputFile=test-results/vitest.json',
    ...(runsAll ? [] : vitestFiles),
  ]);
}
let browser;
if (files.browser.length > 0) {
  if (flags.packaged) installPackage('tarball');
  browser = runSuite('browser.json', [
    'node_modules/@playwright/test/cli.js',
    'test',
    ...(runsAll ? [] : playwrightFilters(files.browser)),
  ]);
}

const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = vitest?.report ?? {};
const { expected = 0, unexpected = 0, skipped = 0 } = browser?.report.stats ?? {};
const skips = numPendingTests + skipped;
const forbiddenSkips = skips > 0 && flags['no-skips'];
if (forbiddenSkips) console.error('Tests were skipped, and --no-skips forbids that.');
console.log(`\n${numPassedTests + expected} passed, ${numFailedTests + unexpected} failed, ${skips} skipped`);
if (skips > 0 && missingServers.length > 0) {
  console.log('\nThe tests that need these servers were skipped:');
  for (const line of missingServers) console.log(`- ${line}`);
}
process.exit(vitest?.ok === false || browser?.ok === false || forbiddenSkips ? 1 : 0);
