import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fold, nameMatch } from './name-match';

test.each([
  ['CAFÉ', 'menus/cafe\u0301.txt', true],
  ['strasse', 'Straße 5', true],
  ['οδος', 'ΟΔΟΣΑ', true],
  ['board report', 'Q3 Board_Report-FINAL.md', true],
  ['  final   BOARD ', 'Q3 Board_Report-FINAL.md', true],
  ['board budget', 'Q3 Board_Report-FINAL.md', false],
  ['board *.md', 'minutes/Q3 Board_Report-FINAL.md', true],
  ['q3 board*.md', 'Q3 Board_Report-FINAL.md', true],
  ['"board report"', 'Q3 Board_Report-FINAL.md', false],
  ['"q3 board" final', 'Q3 Board_Report-FINAL.md', true],
  ['50%', '50% off', true],
  ['50%', '500', false],
  ['a_b', 'axb', false],
  ['*.CSV', 'a/b/c.csv', true],
  ['*.csv', 'a/b.csv.bak', false],
  ['q?.csv', 'a/q3.csv', true],
  ['a/*.csv', 'a/b/c.csv', false],
  ['a/**.csv', 'a/b/c.csv', true],
  ['?', '📦', true],
  ['(a)+*', '(a)+b', true],
  [`${'*a'.repeat(100)}*b*`, `b${'a'.repeat(1000)}`, false],
])('%s in %s is %s', (query, key, matches) => {
  expect(nameMatch(query, '').test(key)).toBe(matches);
});

test('the needle that the database looks for never rules out a match', () => {
  const text = (...more) =>
    fc.string({
      unit: fc.constantFrom('a', 'B', 'Σ', 'ς', 'ß', 'é', 'e', '\u0301', 'İ', '/', '\n', ' ', '"', ...more),
      maxLength: 5,
    });
  fc.assert(
    fc.property(text('*', '?'), text(), text(), (query, key, neighbour) => {
      const { needle, test: matches } = nameMatch(query, '');
      return !matches(key) || fold([neighbour, key, neighbour].join('\n')).includes(needle);
    }),
    { seed: 1, numRuns: 20_000 },
  );
});
