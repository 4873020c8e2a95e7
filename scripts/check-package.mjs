// Installs Strata outside the checkout and runs the main job's browser tests against that copy.
// It installs the `npm pack` tarball, or with `--git` the last commit by its git URL.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installAndBuild, root, run } from './project.mjs';

installAndBuild();
const folder = mkdtempSync(join(tmpdir(), 'strata-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function tarball() {
  run('npm', ['pack', '--loglevel=error', '--pack-destination', folder]);
  return join(folder, readdirSync(folder).join());
}

run('npm', [
  'install',
  '--prefix',
  folder,
  process.argv.includes('--git') ? `git+${pathToFileURL(root).href}` : tarball(),
]);
process.env.STRATA_TEST_BIN = join(folder, 'node_modules/.bin/strata');
run(process.execPath, [
  'node_modules/@playwright/test/cli.js',
  'test',
  '--project=local',
  '--reporter=dot',
  '--grep=@main-job',
]);
