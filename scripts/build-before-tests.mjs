// The global setup of Vitest and Playwright. It keeps tests from running against a build that is older than the source.
import { spawnSync } from 'node:child_process';
import { root } from './project.mjs';

function buildIfStale() {
  const { status } = spawnSync(process.execPath, ['scripts/build.mjs', '--if-stale'], {
    cwd: root,
    stdio: 'inherit',
  });
  if (status !== 0) throw new Error('The build failed, so the tests were not run.');
}

/** @param {{ onTestsRerun?: (handler: () => void) => void }} runner Vitest's project or Playwright's configuration. */
export default function buildBeforeTests(runner) {
  // This variable names another build on purpose, such as an installed package.
  if (process.env.STRATA_TEST_BIN) return;
  buildIfStale();
  // In watch mode, Vitest runs the global setup only once.
  runner.onTestsRerun?.(buildIfStale);
}
