import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { fail, root } from './project.mjs';

const names = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chromium-headless-shell',
];

/**
 * Returns STRATA_TEST_CHROMIUM, or else a Chromium on PATH, or else the one that Playwright installed earlier.
 * @returns {string | undefined}
 */
export function findChromium() {
  const chosen = process.env.STRATA_TEST_CHROMIUM;
  if (chosen && !existsSync(chosen))
    throw new Error(`STRATA_TEST_CHROMIUM names ${chosen}, which does not exist.`);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return chosen || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

function isRootOnDebian() {
  // Ubuntu does not count, because its package only installs a snap.
  const release = '/etc/os-release';
  return (
    process.getuid?.() === 0 && existsSync(release) && /^ID="?debian"?$/m.test(readFileSync(release, 'utf8'))
  );
}

/**
 * @param {string} command
 * @param {string[]} args
 */
function attempt(command, args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, args, { cwd: root, env, stdio: 'inherit' });
}

/**
 * Installs Debian's package when running as root on Debian. Otherwise, or if that fails, it runs Playwright's installer.
 * @returns {string}
 */
export function installChromium() {
  if (isRootOnDebian()) {
    console.log('Installing Chromium from Debian…');
    attempt('apt-get', ['update', '-qq']);
    attempt('apt-get', [
      'install',
      '-y',
      '-qq',
      '--no-install-recommends',
      'chromium',
      'fonts-noto-color-emoji',
    ]);
  }
  if (!findChromium())
    attempt(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium']);
  return (
    findChromium() ??
    fail('Chromium could not be installed. Put one on PATH, or set STRATA_TEST_CHROMIUM to its path.')
  );
}
