import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { root, run } from './project.mjs';

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** @returns {string | undefined} */
export function findChromium() {
  const chosen = process.env.STRATA_TEST_CHROMIUM;
  if (chosen && !existsSync(chosen))
    throw new Error(`STRATA_TEST_CHROMIUM names ${chosen}, which does not exist.`);
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  return chosen || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

/**
 * Installs Playwright's build or, where its download site cannot be reached, one that ships inside an npm package.
 * @returns {string}
 */
export function installChromium() {
  spawnSync(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium'], {
    cwd: root,
    stdio: 'inherit',
  });
  if (existsSync(chromium.executablePath())) return chromium.executablePath();

  const folder = join(root, 'node_modules/.cache/chromium');
  run('npm', ['install', '--prefix', folder, '--ignore-scripts', '@sparticuz/chromium@141.0.0']);
  // Told that it runs on a bare host, the package unpacks the system libraries and fonts that it needs too.
  const unpack = "import chromium from '@sparticuz/chromium'; console.log(await chromium.executablePath());";
  const env = { ...process.env, TMPDIR: folder, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
  const path = execFileSync(process.execPath, ['--input-type=module', '-e', unpack], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  process.env.LD_LIBRARY_PATH = [join(folder, 'al2023/lib'), process.env.LD_LIBRARY_PATH]
    .filter(Boolean)
    .join(delimiter);
  if (!existsSync('/etc/fonts')) process.env.FONTCONFIG_PATH = join(folder, 'fonts');
  return path.trim();
}
