import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSheet } from './delimited';

test('values come back as typed, whatever the delimiter and whatever stands above the header', () => {
  const cell = fc.constantFrom(
    '007',
    '1,50',
    '1e5',
    ' x ',
    '=A1',
    'a;b',
    'two\nlines',
    '5" disk',
    'a|b',
    '',
    '01/02/24',
  );
  const table = fc
    .integer({ min: 2, max: 6 })
    .chain((width) =>
      fc.array(fc.array(cell, { minLength: width - 1, maxLength: width - 1 }), { minLength: 2 }),
    );
  const above = fc.constantFrom([], ['Stock'], ['Stock', ''], ['', 'Stock', 'March']);
  fc.assert(
    fc.property(
      table,
      fc.constantFrom(...',;\t|'),
      above,
      fc.boolean(),
      (cells, delimiter, title, padded) => {
        const rows = cells.map((row, i) => [String(i), ...row]);
        const header = rows[0].map((_, i) => `column ${i}`);
        const quoted = (text) =>
          /["\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
        const lines = [
          ...title.map((line) => line + delimiter.repeat(padded ? header.length - 1 : 0)),
          ...[header, ...rows].map((row) => row.map(quoted).join(delimiter)),
        ];
        expect(readSheet(`${lines.join('\n')}\n`)).toEqual({
          delimiter,
          title: title.filter(Boolean),
          header,
          rows,
        });
      },
    ),
    { seed: 6, numRuns: 500 },
  );
});

test.each([
  [
    'decimal commas',
    'a;b\n1,5;2,5\n3,5;4,5',
    {
      header: ['a', 'b'],
      rows: [
        ['1,5', '2,5'],
        ['3,5', '4,5'],
      ],
    },
  ],
  ['Excel’s own line', 'sep=;\na,b;c\n1,2;3', { title: [], header: ['a,b', 'c'] }],
  ['empty rows', 'a,b\n1,2\n\n,\n3,4\n,\n\n', { rows: [['1', '2'], [''], ['', ''], ['3', '4']] }],
  ['one column', 'name\nx\ny', { header: ['name'], rows: [['x'], ['y']] }],
  [
    'one column of decimal commas',
    'price\n1,50\n2,75\n3,10',
    { title: [], header: ['price'], rows: [['1,50'], ['2,75'], ['3,10']] },
  ],
  [
    'a title with a comma',
    'Stock, March\na,b,c\n1,2,3\n4,5,6',
    { title: ['Stock, March'], header: ['a', 'b', 'c'] },
  ],
  [
    'notes above the header',
    'Account;17;;\nFrom;May;;\n;;;\na;b;c;d\n1;2;3;4',
    { title: ['Account;17', 'From;May'], header: [...'abcd'] },
  ],
  ['an unnamed first column', ',a\n0,1\n1,2', { title: [], header: ['', 'a'] }],
  ['a header shorter than its rows', 'a,b\n1,2,\n3,4,', { title: [], header: ['a', 'b'] }],
  [
    'a space before a quote',
    'a, b\n1, "x, y"\n2,"p, ""q"",r"',
    {
      rows: [
        ['1', 'x, y'],
        ['2', 'p, "q",r'],
      ],
    },
  ],
  ['a row of groups above the header', 'Who,,,What,\na,b,c,d,e\n1,2,3,4,5', { header: [...'abcde'] }],
  ['unnamed columns', 'name,,,,\nAnn,1,2,3,4\nBob,5,6,7,8', { title: [], header: ['name', '', '', '', ''] }],
  ['unnamed columns of words', 'name,,\nAnn,a,b\nBob,c,d', { title: [], header: ['name', '', ''] }],
  [
    'unnamed columns that are mostly empty',
    'name,,,,\nAnn,,,,\nBob,x,,,\nCy,5,,,',
    { title: [], header: ['name', '', '', '', ''] },
  ],
  [
    'a padded title above words',
    'Staff,,\n,,\nname,city,team\nAnn,Oslo,ops',
    { title: ['Staff'], header: ['name', 'city', 'team'] },
  ],
  ['nothing', '', { header: [], rows: [] }],
  ['an open quote', 'a,b\n1,"2\n3,4', { problem: expect.stringMatching(/row 2/) }],
])('a sheet with %s', (_, text, wanted) => {
  expect(readSheet(text)).toMatchObject(wanted);
});

test('without a header, every line is a row', () => {
  expect(readSheet('Stock\na,b\n1,2', { hasHeader: false })).toMatchObject({
    title: [],
    header: [],
    rows: [['Stock'], ['a', 'b'], ['1', '2']],
  });
});

test('the row that a cut goes through is left out, and a chosen delimiter is obeyed', () => {
  expect(readSheet('a,b\n1,2\n3,"open\n', { cut: true })).toMatchObject({
    rows: [['1', '2']],
    problem: undefined,
  });
  expect(readSheet('a;b,c\n1;2,3', { delimiter: ',' }).header).toEqual(['a;b', 'c']);
});
