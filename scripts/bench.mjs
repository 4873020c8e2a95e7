// Runs the benchmarks of e2e/bench on Ceph, or those whose file names are given. STRATA_BENCH_SCALE=0.01 tries them small.
import { spawnSync } from 'node:child_process';
import { installAndBuild, run } from './project.mjs';
import { startCeph, startPostgres } from './test-servers.mjs';

/** @param {string} reason */
function refuse(reason) {
  console.error(reason);
  process.exit(1);
}

const scale = Number(process.env.STRATA_BENCH_SCALE ?? 1);
if (!(scale > 0 && scale <= 1)) refuse('STRATA_BENCH_SCALE is a number above 0 and at most 1.');
for (const tool of ['rclone', 'unzip']) {
  if (spawnSync(tool, ['--help']).error) refuse(`The benchmark needs ${tool}.`);
}

installAndBuild();
const { findChromium, installChromium } = await import('./chromium.mjs');
process.env.STRATA_TEST_CHROMIUM = findChromium() ?? installChromium();
startCeph();
startPostgres();
if (!process.env.STRATA_TEST_CEPH || !process.env.STRATA_TEST_POSTGRES)
  refuse('The benchmark needs Ceph and PostgreSQL.');

run(process.execPath, [
  'node_modules/@playwright/test/cli.js',
  'test',
  '--config=e2e/bench/playwright.config.ts',
  ...process.argv.slice(2),
]);
