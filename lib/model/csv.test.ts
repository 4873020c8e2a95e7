import { expect, test } from 'vitest';
import { csvLine } from './csv';

test.each([
  ['=1+1', "'=1+1"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['-2', "'-2"],
  ['\t=1', `"'\t=1"`],
  ['a;=1+1', '"a;=1+1"'],
  ['say "hi",\nthen', '"say ""hi"",\nthen"'],
  ['a-b', 'a-b'],
])('the cell %j is written as %j', (text, written) => {
  expect(csvLine([text, undefined, -2])).toBe(`${written},,-2\r\n`);
});
