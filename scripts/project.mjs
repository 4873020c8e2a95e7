// Functions that the npm scripts share. This file imports only Node's own modules, because it runs before the install.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..');

Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: '1' });

/**
 * Prints the reason and ends this process with a failure.
 * @param {string} reason
 * @returns {never}
 */
export function fail(reason) {
  console.error(reason);
  process.exit(1);
}

/**
 * Runs a command in the project, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 */
export function run(command, args) {
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Returns a hash of the names and contents of these files and folders. Tests are left out.
 * @param {string[]} paths
 */
export function fingerprint(paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    const full = join(root, path);
    if (!existsSync(full) || /\.test\.tsx?$|test-support$/.test(path)) return;
    if (statSync(full).isDirectory()) for (const name of readdirSync(full).sort()) add(join(path, name));
    else hash.update(`${path}\0`).update(readFileSync(full));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

/**
 * @param {string} stampFile
 * @param {string} stamp
 */
export function hasStamp(stampFile, stamp) {
  return existsSync(join(root, stampFile)) && readFileSync(join(root, stampFile), 'utf8') === stamp;
}

const installStamp = 'node_modules/.strata-installed';

export function markInstalled() {
  writeFileSync(join(root, installStamp), fingerprint(['package-lock.json']));
}

export function installIfStale() {
  if (hasStamp(installStamp, fingerprint(['package-lock.json']))) return;
  console.log('Installing dependencies…');
  // The build's tools are development dependencies, which NODE_ENV=production would leave out.
  run('npm', ['ci', '--include=dev', '--ignore-scripts']);
  markInstalled();
}

export function installAndBuild() {
  installIfStale();
  run(process.execPath, ['scripts/build.mjs', '--if-stale']);
}
