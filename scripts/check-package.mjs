// Installs Strata outside the checkout and runs the main job's browser tests against that copy.
// It installs the `npm pack` tarball, or with `--git` the last commit by its git URL.
import { installPackage } from './install-package.mjs';
import { installAndBuild, run } from './project.mjs';

installAndBuild();
installPackage(process.argv.includes('--git') ? 'git' : 'tarball');
run(process.execPath, [
  'node_modules/@playwright/test/cli.js',
  'test',
  '--project=local',
  '--reporter=dot',
  '--grep=@main-job',
]);
