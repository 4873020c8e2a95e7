// Finds the packages whose code, styles or fonts ended up in the build. Each is given as its folder in node_modules.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.mjs';

/** Tailwind copies its base styles into the style sheet before the bundler sees it, so no source map lists it. */
const copiedIntoStyles = ['node_modules/tailwindcss'];

/** @param {string[]} files */
function packagesOf(files) {
  const folders = files.flatMap((file) => {
    const [folder] = /node_modules\/(\S*\/node_modules\/)?(@[^/]+\/)?[^/]+/.exec(file) ?? [];
    if (!folder) return [];
    if (!existsSync(join(root, folder, 'package.json')))
      throw new Error(`The build contains ${file}, but its package was not found.`);
    // Next carries copies of other packages, which have their own licences.
    const [copy] = /node_modules\/next\/dist\/compiled\/(@[^/]+\/)?[^/]+/.exec(file) ?? [];
    return copy && existsSync(join(root, copy, 'package.json')) ? [folder, copy] : [folder];
  });
  return [...new Set(folders)].sort();
}

/** @param {import('esbuild').Metafile} metafile */
export function packagesInServer({ outputs }) {
  const inputs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
  return packagesOf(inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file));
}

/**
 * @typedef {{ sources?: string[], sections?: { map: SourceMap }[] }} SourceMap
 * @param {SourceMap} map
 * @returns {string[]}
 */
function sourcesOf({ sources = [], sections = [] }) {
  return [...sources.map(decodeURIComponent), ...sections.flatMap(({ map }) => sourcesOf(map))];
}

/** @param {string} folder */
function filesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) =>
    join(root, folder, name),
  );
}

/** Turbopack does not report what it bundled, so this reads the source maps of the pages. */
export function packagesInPages() {
  const maps = ['.next/static', '.next/server'].flatMap(filesIn).filter((file) => file.endsWith('.map'));
  const sources = maps.flatMap((file) => sourcesOf(JSON.parse(readFileSync(file, 'utf8'))));
  return packagesOf([...sources, ...copiedIntoStyles]);
}

/** The browser's source maps are made only for `packagesInPages`. They are neither served nor packaged. */
export function removeBrowserSourceMaps() {
  for (const file of filesIn('.next/static')) {
    if (file.endsWith('.map')) rmSync(file);
    else if (/\.(js|css)$/.test(file))
      writeFileSync(
        file,
        readFileSync(file, 'latin1').replace(/\n\/[/*]# sourceMappingURL=.*\s*$/, ''),
        'latin1',
      );
  }
}
