import { expect, test } from 'vitest';
import { zipOf } from '../test-support/archives';
import { compoundFile, documentOf, workbookOf } from '../test-support/office';
import { readable } from '../test-support/readable';
import { columnName, readSheet } from './sheet';
import { openWorkbook } from './workbook';

async function firstSheet(file: Uint8Array | Promise<Uint8Array>) {
  const workbook = await openWorkbook(readable(await file));
  const { rows, ...rest } = await readSheet(workbook, workbook.sheets[0]);
  return { ...rest, rows: Array.from(rows, (row = []) => Array.from(row, (cell) => cell?.value ?? '')) };
}

test('each cell keeps its place and its value', async () => {
  const One = `
    <row r="1"><c r="B1" t="s"><v>1</v></c><c t="s"><v>0</v></c><c t="inlineStr"><is><t>007</t></is></c></row>
    <row r="3"><c t="b"><v>0</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c s="1"><v>1</v></c><c><v>5</v></c></row>
    <row><c><f>D3*2</f><v>10</v></c><c t="str"><f>""</f><v></v></c><c t="d"><v>2024-02-29T10:00:00</v></c></row>
    <row r="900000"><c r="A900000" s="1"/></row>`;
  const strings = [
    '<t>a_x000D_ &lt;b&gt; _x005F_x0041_</t>',
    '<r><t>東</t></r> <r><t>京</t></r><rPh><t>トウ</t></rPh>',
  ];
  expect(await firstSheet(workbookOf({ One }, { strings, formats: [14], from1904: true }))).toEqual({
    rows: [
      ['', '東京', 'a\r <b> _x0041_', '007'],
      [],
      ['FALSE', '#DIV/0!', '1904-01-02', '5'],
      ['10', '', '2024-02-29 10:00:00'],
    ],
    cut: false,
    notices: [],
  });
  expect([0, 25, 26, 199].map(columnName)).toEqual(['A', 'Z', 'AA', 'GR']);
});

test('what the preview cannot know or show is stated', async () => {
  const One = '<row hidden="1"><c><f>SUM(B:B)</f><v/></c><c t="s"><v>7</v></c><c r="XFD1"><v>1</v></c></row>';
  const { rows, notices } = await firstSheet(workbookOf({ One }));
  expect(rows).toEqual([['=SUM(B:B)', '(not read)']]);
  expect(notices.join(' ')).toMatch(/first 200 columns.*no saved result for 1 formula.*missing.*hidden/);
});

test('a sheet is read only up to its limits', async () => {
  const long = await firstSheet(workbookOf({ One: '<row><c><v>1</v></c></row>'.repeat(30_000) }));
  expect([long.rows.length, long.cut]).toEqual([20_000, true]);
  const padded = `<row><c><v>1</v></c></row>${' '.repeat(33 * 2 ** 20)}<row><c><v>2</v></c></row>`;
  expect(await firstSheet(workbookOf({ One: padded }))).toMatchObject({ rows: [['1']], cut: true });
});

test('a text that is repeated to hundreds of megabytes is shortened, with a notice', async () => {
  const One = '<row><c t="s"><v>0</v></c></row>'.repeat(5000);
  const { rows, notices } = await firstSheet(
    workbookOf({ One }, { strings: [`<t>${'a'.repeat(30_000)}</t>`] }),
  );
  expect([rows[4999], notices]).toEqual([
    [`${'a'.repeat(200)}…`],
    [expect.stringContaining('200 characters')],
  ]);
});

test.each([
  ['encrypted with a password', () => compoundFile('EncryptedPackage')],
  ['older Office format', () => compoundFile('Workbook')],
  ['not an Office file', () => zipOf({ a: 'b' })],
  ['not a workbook', () => documentOf('')],
  ['“xl/sheets/0.xml” is not valid XML', () => workbookOf({ One: '<row><c></row>' })],
])('a file that cannot be read names the cause: %s', async (cause, make) => {
  await expect(firstSheet(make())).rejects.toThrow(cause);
});
