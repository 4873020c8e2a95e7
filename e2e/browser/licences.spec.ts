// This is among the browser tests so that `--packaged` and `npm run test:package` run it against the installed package.
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { bin } from '../support/strata';

const tag = ['@main-job', '@any-storage'];
const packageFolder = () => join(dirname(realpathSync(bin)), '..');
const read = (file: string) => readFileSync(join(packageFolder(), file), 'utf8');
const fullName = ({ group, name }) => (group ? `${group}/${name}` : name);

test('the SBOM lists what the server and the pages bundle, and no build tools', { tag }, () => {
  const { name, version, dependencies, devDependencies } = JSON.parse(read('package.json'));
  const sbom = JSON.parse(read('dist/licences/sbom.cdx.json'));
  expect(sbom).toMatchObject({
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    metadata: { component: { name, version } },
  });

  const usedIn = (part: string) =>
    sbom.components.filter(({ properties }) => properties.some(({ value }) => value === part)).map(fullName);
  expect(usedIn('server')).toEqual(
    expect.arrayContaining(['@aws-sdk/client-s3', 'hono', 'pg-protocol', 'saxes']),
  );
  // These are a lazily loaded part, two web workers, the fonts, the styles, and a package that Next carries a copy of.
  expect(usedIn('pages')).toEqual(
    expect.arrayContaining([
      '@codemirror/view',
      'hash-wasm',
      'pdfjs-dist',
      'geist',
      'tailwindcss',
      'scheduler-builtin',
    ]),
  );
  expect(usedIn('installed').sort()).toEqual(Object.keys(dependencies));
  expect(sbom.components).toContainEqual(
    expect.objectContaining({
      purl: `pkg:npm/%40aws-sdk/client-s3@${devDependencies['@aws-sdk/client-s3']}`,
      licenses: [{ license: { id: 'Apache-2.0' } }],
    }),
  );
  for (const tool of ['eslint', 'vitest', 'esbuild'])
    expect(sbom.components.map(fullName)).not.toContain(tool);
  expect(JSON.stringify(sbom.components.map(({ licenses }) => licenses))).not.toMatch(/GPL/);
});

test('every package in the SBOM has a licence notice', { tag }, () => {
  const notices = read('dist/licences/THIRD-PARTY-NOTICES.txt').split(`\n${'='.repeat(80)}\n`);
  const noticeOf = (title: string) => notices.find((notice) => notice.startsWith(title));
  for (const component of JSON.parse(read('dist/licences/sbom.cdx.json')).components)
    expect(noticeOf(`${fullName(component)} ${component.version ?? ''}`), component.purl).toBeDefined();
  expect(noticeOf('geist ')).toContain('SIL OPEN FONT LICENSE');
  for (const owner of ['Adobe Systems', 'PDFium']) expect(noticeOf('pdfjs-dist ')).toContain(owner);
  // The second package has its licence only in its README.
  for (const name of ['hono ', 'pg-types ']) expect(noticeOf(name)).toContain('Permission is hereby granted');
});

test('the source maps that the package list is made from are not shipped to browsers', { tag }, () => {
  const files = readdirSync(join(packageFolder(), '.next/static'), { recursive: true, encoding: 'utf8' });
  expect(files.filter((file) => file.endsWith('.map'))).toEqual([]);
  const bundles = files.filter((file) => /\.(js|css)$/.test(file));
  expect(bundles.filter((file) => /# sourceMappingURL=\S+\.map/.test(read(`.next/static/${file}`)))).toEqual(
    [],
  );
});
