import { expect, test } from 'vitest';
import { spanInWords } from './time-span';

test.each([
  ['2030-01-01T00:00:10Z', 'less than a minute'],
  ['2030-01-01T00:05:00Z', '5 minutes'],
  ['2030-01-01T01:30:00Z', '1 hour and 30 minutes'],
  ['2030-01-30T23:59:00Z', '30 days'],
  ['2030-07-02T00:00:00Z', '6 months'],
  ['2031-01-01T00:00:00Z', '1 year'],
  ['2037-03-01T00:00:00Z', '7 years and 2 months'],
  ['2130-01-01T00:00:00Z', '100 years'],
])('%s is %s after the start of 2030', (time, words) => {
  expect(spanInWords(new Date('2030-01-01T00:00:00Z'), time)).toBe(words);
});
