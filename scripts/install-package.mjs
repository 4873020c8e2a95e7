import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, run } from './project.mjs';

/**
 * Installs the `npm pack` tarball, or the last commit by its git URL, outside the checkout, and points the tests at it.
 * @param {'tarball' | 'git'} from
 */
export function installPackage(from) {
  const folder = mkdtempSync(join(tmpdir(), 'strata-package-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  if (from === 'tarball') run('npm', ['pack', '--loglevel=error', '--pack-destination', folder]);
  const source =
    from === 'git' ? `git+${pathToFileURL(root).href}` : join(folder, readdirSync(folder).join());
  run('npm', ['install', '--prefix', folder, source]);
  process.env.STRATA_TEST_BIN = join(folder, 'node_modules/.bin/strata');
}
