// Builds the pages into .next, the command with the whole server into dist, and the licence files into dist/licences.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { packagesInPages, packagesInServer, removeBrowserSourceMaps } from './bundled-packages.mjs';
import { fingerprint, hasStamp, markInstalled, root, run } from './project.mjs';
import { copyMigrations, serverBundleOptions } from './server-bundle.mjs';

const configuration = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'scripts/build.mjs',
  'scripts/bundled-packages.mjs',
];
// The import rules in .dependency-cruiser.mjs keep the pages from using any other folder of lib.
const pageSources = [
  'app',
  'components',
  'lib/client',
  'lib/model',
  'instrumentation-client.ts',
  'next.config.ts',
  'postcss.config.mjs',
];
const serverSources = ['lib', 'scripts/server-bundle.mjs'];
const onlyIfStale = process.argv.includes('--if-stale');

/** Each half of the build records its packages, because the other half may be rebuilt without it. */
const packageList = (/** @type {string} */ folder) => join(root, folder, '.bundled-packages');

/**
 * @param {string} folder
 * @param {string[]} sources
 * @param {() => unknown} make
 */
async function buildInto(folder, sources, make) {
  const [stampFile, stamp] = [`${folder}/.built-from`, fingerprint([...configuration, ...sources])];
  if (onlyIfStale && hasStamp(stampFile, stamp)) return;
  // A build that fails halfway must not count as current if the change is then undone.
  rmSync(join(root, stampFile), { force: true });
  await make();
  writeFileSync(join(root, stampFile), stamp);
}

/** Removes the sub-path marker from the built pages, and records its offsets for lib/server/sub-path-pages.ts. */
function noteSubPathOffsets() {
  const at = (/** @type {string} */ file) => join(root, '.next', file);
  const routes = JSON.parse(readFileSync(at('routes-manifest.json'), 'utf8'));
  const marker = String(routes.basePath);
  // Without the marker this would redirect the home page to nowhere.
  routes.redirects = routes.redirects.filter(
    (/** @type {{ source: string }} */ { source }) => source !== `${marker}/`,
  );
  writeFileSync(at('routes-manifest.json'), JSON.stringify(routes));

  const files = [
    'BUILD_ID',
    ...readdirSync(at('.')).filter((name) => name.endsWith('.json')),
    ...['server', 'static'].flatMap((folder) =>
      readdirSync(at(folder), { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
    ),
  ].filter((file) => !file.endsWith('.map') && statSync(at(file)).isFile());
  const offsets = files.map((file) => {
    // In Latin-1 each character is one byte, so string offsets are byte offsets.
    const pieces = readFileSync(at(file), 'latin1').split(marker);
    const stripped = pieces.join('');
    if (stripped.includes(marker.slice(1)))
      throw new Error(`.next/${file} holds the base path in a form that cannot be replaced.`);
    if (pieces.length > 1) writeFileSync(at(file), stripped, 'latin1');
    let offset = 0;
    return [file, pieces.slice(0, -1).map((piece) => (offset += piece.length))];
  });
  writeFileSync(at('sub-path-offsets.json'), JSON.stringify(Object.fromEntries(offsets)));
}

// npm runs `prepare` right after an install, so the other scripts do not need to install again.
if (
  process.env.npm_lifecycle_event === 'prepare' &&
  ['ci', 'install'].includes(process.env.npm_command ?? '')
) {
  markInstalled();
}

await buildInto('.next', pageSources, () => {
  run(process.execPath, ['node_modules/next/dist/bin/next', 'build']);
  // Such links point into this checkout, and `npm pack` drops them.
  if (existsSync(join(root, '.next/node_modules')))
    throw new Error('A page imports a package that Next cannot bundle.');
  const packages = packagesInPages();
  removeBrowserSourceMaps();
  noteSubPathOffsets();
  writeFileSync(packageList('.next'), packages.join('\n'));
});

await buildInto('dist', serverSources, async () => {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const { metafile } = await build({ ...serverBundleOptions('dist', 0), metafile: true });
  writeFileSync(packageList('dist'), packagesInServer(metafile).join('\n'));
  copyMigrations('dist');
});

await buildInto('dist/licences', [...pageSources, ...serverSources, 'scripts/licences.mjs'], async () => {
  const { writeLicences } = await import('./licences.mjs');
  const read = (/** @type {string} */ folder) => readFileSync(packageList(folder), 'utf8').split('\n');
  writeLicences('dist/licences', { server: read('dist'), pages: read('.next') });
});
