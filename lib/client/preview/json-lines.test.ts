import { expect, test } from 'vitest';
import { readJsonLines } from './json-lines';

const read = (...lines: string[]) => readJsonLines(lines.join('\n'), false);

test('numbers and nested values stay as they are written, and columns keep their first order', () => {
  expect(
    read(
      '\uFEFF{"id": 12345678901234567890, "2": 1.10, "in": {"a": [1e400, "},"]}}',
      '',
      '{"__proto__":"caf\\u00e9: {", "id":-0, "id":2}',
      '{}',
    ),
  ).toEqual({
    header: ['id', '2', 'in', '__proto__', 'id (2)'],
    rows: [
      ['12345678901234567890', '1.10', '{"a": [1e400, "},"]}', '', ''],
      ['-0', '', '', 'café: {', '2'],
      ['', '', '', '', ''],
    ],
    cut: false,
    notices: [],
  });
});

test('a string cannot be mistaken for a number, a null or a missing value', () => {
  expect(read('{"a":1,"b":"007"}', '{"a":"1","b":null}', '{"a":"","b":"null"}').rows).toEqual([
    ['1', '007'],
    ['"1"', 'null'],
    ['""', '"null"'],
  ]);
});

test('invalid lines and lines that are not objects keep their rows', () => {
  expect(read('{"a":1}', '', '{"a":NaN}', '[1, 2]', '{"a":2}{"a":3}')).toMatchObject({
    header: ['a', '(value)', '(invalid line)'],
    rows: [
      ['1', '', ''],
      ['', '', '{"a":NaN}'],
      ['', '[1, 2]', ''],
      ['', '', '{"a":2}{"a":3}'],
    ],
    notices: [expect.stringContaining('Lines 3, 5 are not valid JSON')],
  });
});

test('a table of only a part of the file says so', () => {
  expect(readJsonLines('{"a":1}\n{"a":', true)).toMatchObject({ rows: [['1']], cut: true, notices: [] });
  expect(readJsonLines('{"a":', true).notices).toEqual([expect.stringContaining('too long')]);
  const long = readJsonLines('1\n'.repeat(20_001), false);
  expect([long.rows.length, long.cut]).toEqual([20_000, true]);
  const wide = read(...Array.from({ length: 250 }, (_, index) => `{"k${index}":1}`));
  expect([wide.header.length, wide.notices]).toEqual([199, ['The table leaves out 51 more columns.']]);
});
