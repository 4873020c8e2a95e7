import { expect, test } from 'vitest';
import { numberedKey } from './numbered-key';

test.each([
  ['report.csv', 'report (2).csv'],
  ['v1.2/notes', 'v1.2/notes (2)'],
  ['.env', '.env (2)'],
  ['a//backup.tar.gz', 'a//backup (2).tar.gz'],
  ['ends with a dot.', 'ends with a dot. (2)'],
])('%s is kept beside as %s', (key, beside) => {
  expect(numberedKey(key, 2)).toBe(beside);
});
