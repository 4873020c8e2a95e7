// Runs the benchmarks in e2e/bench on Ceph: all of them, or those whose file names are given.
// Set STRATA_BENCH_SCALE=0.01 to try them with little data.
import { spawnSync } from 'node:child_process';
import { fail, installAndBuild, run } from './project.mjs';
import { startServers } from './test-servers.mjs';

const scale = Number(process.env.STRATA_BENCH_SCALE ?? 1);
if (!(scale > 0 && scale <= 1)) fail('STRATA_BENCH_SCALE is a number above 0 and at most 1.');
for (const tool of ['rclone', 'unzip']) {
  if (spawnSync(tool, ['--help']).error) fail(`The benchmark needs ${tool}.`);
}

installAndBuild();
const { findChromium, installChromium } = await import('./chromium.mjs');
process.env.STRATA_TEST_CHROMIUM = findChromium() ?? installChromium();
const missing = startServers(['ceph', 'postgres']);
if (missing.length > 0) fail(['The benchmark needs these servers:', ...missing].join('\n'));

run(process.execPath, [
  'node_modules/@playwright/test/cli.js',
  'test',
  '--config=e2e/bench/playwright.config.ts',
  ...process.argv.slice(2),
]);
