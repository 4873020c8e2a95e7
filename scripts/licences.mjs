// Writes the licence notices and the CycloneDX software bill of materials (SBOM) that ship in the package.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Enums, Models, Serialize, SPDX, Spec } from '@cyclonedx/cyclonedx-library';
import { root } from './project.mjs';

/**
 * @typedef {object} Package
 * @property {string} name
 * @property {string} [version] Next removes the version from most of the packages that it carries copies of.
 * @property {string} [licence]
 * @property {string} [author]
 * @property {string[]} texts The contents of its licence and notice files.
 * @property {string[]} usedIn
 */

/**
 * Data files in the build that have another licence than the package that carries them.
 * @type {Record<string, { title: string, file: string }[]>}
 */
const dataLicences = {
  'pdfjs-dist': [
    { title: 'The character maps (CMaps)', file: 'cmaps/LICENSE' },
    { title: 'The Symbol and Dingbats fonts', file: 'standard_fonts/LICENSE_FOXIT' },
  ],
};

/** @param {string} folder */
const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));

/**
 * Some packages have their licence text only in a section of the README.
 * @param {string} folder
 */
function licenceInReadme(folder) {
  const readme = join(root, folder, 'README.md');
  const sections = existsSync(readme) ? readFileSync(readme, 'utf8').split(/^#+ /m) : [];
  return sections.filter((section) => /^licen[cs]e\b[^]*copyright/i.test(section)).map((text) => text.trim());
}

/**
 * @param {string} folder
 * @returns {Package}
 */
function readPackage(folder) {
  const { name, version, license, licenses, author } = manifestOf(folder);
  const texts = readdirSync(join(root, folder), { withFileTypes: true })
    .filter(
      (entry) =>
        entry.isFile() && /^(licen[cs]e|copying|notice|third.?party)(?!.*\.[cm]?js$)/i.test(entry.name),
    )
    .map((entry) => readFileSync(join(root, folder, entry.name), 'utf8').trim());
  if (texts.length === 0) texts.push(...licenceInReadme(folder));
  for (const { title, file } of dataLicences[name] ?? [])
    texts.push(`${title}:\n\n${readFileSync(join(root, folder, file), 'utf8').trim()}`);
  const licence = license?.type ?? license ?? licenses?.[0]?.type;
  if (!licence && texts.length === 0 && !folder.includes('/next/dist/compiled/'))
    throw new Error(`${folder} is part of the build, but it states no licence.`);
  return { name, version, licence, author: author?.name ?? author, texts, usedIn: [] };
}

/** @param {{ name: string, version?: string }} identity */
const packageUrl = ({ name, version }) =>
  `pkg:npm/${name.replace('@', '%40')}${version ? `@${version}` : ''}`;

/** @param {Record<string, string[]>} foldersByPart */
function readPackages(foldersByPart) {
  /** @type {Map<string, Package>} */
  const packages = new Map();
  for (const [part, folders] of Object.entries(foldersByPart)) {
    for (const found of folders.map(readPackage)) {
      const known = packages.get(packageUrl(found)) ?? found;
      if (!known.usedIn.includes(part)) known.usedIn.push(part);
      packages.set(packageUrl(found), known);
    }
  }
  return [...packages.values()].sort((a, b) => packageUrl(a).localeCompare(packageUrl(b), 'en'));
}

/** @param {Package[]} packages */
function notices(packages) {
  const sections = packages.map(({ name, version, licence, author, texts }) =>
    [
      `${name} ${version ?? '(the copy inside Next.js)'}`,
      ...(licence ? [`Licence: ${licence}`] : []),
      ...(author ? [`Author: ${author}`] : []),
      '',
      texts.join('\n\n') ||
        'This package has no licence file. The standard text is at https://spdx.org/licenses/.',
    ].join('\n'),
  );
  const introduction = 'Strata contains or depends on the following third-party software and fonts.';
  return `${[introduction, ...sections].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

/** @param {string} licence */
function licenceModel(licence) {
  if (SPDX.isSupportedSpdxId(licence)) return new Models.SpdxLicense(licence);
  return / (OR|AND|WITH) /.test(licence)
    ? new Models.LicenseExpression(licence)
    : new Models.NamedLicense(licence);
}

/**
 * @param {Enums.ComponentType} type
 * @param {{ name: string, version?: string }} identity
 */
function component(type, { name, version }) {
  const purl = packageUrl({ name, version });
  const [, group, shortName = name] = /^(@[^/]+)\/(.+)/.exec(name) ?? [];
  return new Models.Component(type, shortName, { group, version, purl, bomRef: purl });
}

/**
 * The result has no timestamp or serial number, so the same source always gives the same file.
 * @param {Package[]} packages
 */
function billOfMaterials(packages) {
  const bom = new Models.Bom();
  const strata = component(Enums.ComponentType.Application, manifestOf('.'));
  bom.metadata.component = strata;
  for (const found of packages) {
    const library = component(Enums.ComponentType.Library, found);
    if (found.licence) library.licenses.add(licenceModel(found.licence));
    for (const part of found.usedIn) library.properties.add(new Models.Property('strata:used-in', part));
    bom.components.add(library);
    strata.dependencies.add(library.bomRef);
  }
  const serializer = new Serialize.JsonSerializer(new Serialize.JSON.Normalize.Factory(Spec.Spec1dot6));
  return serializer.serialize(bom, { sortLists: true, space: 2 });
}

/**
 * @param {string} folder
 * @param {{ server: string[], pages: string[] }} bundled The folders of the packages in each bundle.
 */
export function writeLicences(folder, bundled) {
  const installed = Object.keys(manifestOf('.').dependencies).map((name) => `node_modules/${name}`);
  const packages = readPackages({ ...bundled, installed });
  mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, folder, 'THIRD-PARTY-NOTICES.txt'), notices(packages));
  writeFileSync(join(root, folder, 'sbom.cdx.json'), billOfMaterials(packages));
}
