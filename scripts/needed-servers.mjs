// Works out which servers a set of test files uses, so that `npm test -- PATTERN` starts no others.
import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';
import { root } from './project.mjs';
import { playwrightFilters } from './select-tests.mjs';

/** @typedef {import('./test-servers.mjs').Server} Server */

/**
 * Bundles the files without their unused code, and looks at which server addresses are still read. This follows
 * functions such as `onEachStorage` through any number of imports, with no list to keep up to date.
 * @param {string[]} files
 * @returns {Promise<Server[]>}
 */
async function serversUsedBy(files) {
  if (files.length === 0) return [];
  /** @type {Server[]} */
  const servers = ['ceph', 'postgres', 'minio', 'seaweedfs', 'garage'];
  const marker = (/** @type {Server} */ server) => `"address of ${server}"`;
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: files,
    outdir: 'unused',
    write: false,
    metafile: true,
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    define: Object.fromEntries(
      servers.map((server) => [`process.env.STRATA_TEST_${server.toUpperCase()}`, marker(server)]),
    ),
  });
  const used = servers.filter((server) => outputFiles.some(({ text }) => text.includes(marker(server))));
  return Object.keys(metafile.inputs).some((file) => file.endsWith('/nginx.ts')) ? [...used, 'nginx'] : used;
}

/**
 * Every browser test can run on every S3 server, but tags and playwright.config.ts decide which ones do.
 * @param {string[]} files
 */
function listBrowserTests(files) {
  const { stdout } = spawnSync(
    process.execPath,
    [
      'node_modules/@playwright/test/cli.js',
      'test',
      '--list',
      '--reporter=list',
      ...playwrightFilters(files),
    ],
    { cwd: root, encoding: 'utf8' },
  );
  return stdout;
}

/**
 * @param {import('./select-tests.mjs').TestFiles} files
 * @returns {Promise<Server[]>}
 */
export async function neededServers({ contract, browser }) {
  const listed = browser.length > 0 ? listBrowserTests(browser) : '';
  const forBrowser = (await serversUsedBy(browser)).filter(
    (server) => server === 'postgres' || server === 'nginx' || listed.includes(`[${server}]`),
  );
  return [...new Set([...(await serversUsedBy(contract)), ...forBrowser])];
}
