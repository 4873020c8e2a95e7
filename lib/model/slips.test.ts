import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bucketSlip, pathSlip, prefixSlip } from './slips';

test.each([
  ['/reports/', {}, 'reports/', /slash at the start/],
  [' reports /2026/', {}, 'reports/2026/', /Spaces/],
  ['q3.csv\u00a0', { base: 'a/' }, 'a/q3.csv', /Spaces/],
  ['a//b/', {}, 'a/b/', /Two slashes/],
  ['../q3.csv', { base: 'a/b/' }, 'a/q3.csv', /does not follow/],
  ['a/../../b/', {}, 'b/', /does not follow/],
  ['..', { base: 'a/b/', fileName: 'q3.csv' }, 'a/q3.csv', /does not follow/],
  ['notes/', { base: 'a/', fileName: 'q3.csv' }, 'a/notes/q3.csv', /look like a folder/],
  ['finance/2026/', { bucket: 'finance' }, '2026/', /bucket’s name/],
  ['s3://finance/2026/', { bucket: 'finance' }, '2026/', /^The path begins[^.]*\.$/],
  ['finance', { bucket: 'finance' }, '', /bucket’s name/],
  ['/', {}, '', /slash at the start/],
])('%j in %j probably means %j', (typed, context, likely, warning) => {
  expect(pathSlip(typed, context)).toEqual({ likely, warning: expect.stringMatching(warning) });
});

test.each(['', 'a', 'a b/c d/', '.env', 'a..b', 'finance-old/', 'a/finance/'])('%j is no slip', (typed) => {
  expect(pathSlip(typed, { bucket: 'finance' })).toBeUndefined();
});

test('a suggestion needs no further correction', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', ' ', '/', '.', '..') }), (typed) => {
      const likely = pathSlip(typed)?.likely;
      return likely === undefined || pathSlip(likely) === undefined;
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ['finanec', 'finance'],
  ['s3://Finance/', 'finance'],
  [' logs', 'logs'],
  ['backup', 'backups'],
  ['photos', undefined],
])('the bucket %j is probably %j', (typed, likely) => {
  expect(bucketSlip(typed, ['backups', 'finance', 'logs'])).toEqual({ warning: expect.any(String), likely });
});

test('a rule’s prefix is corrected, but never to the whole bucket', () => {
  const likely = ['/logs/', 'site/logs/', '/', 'site/', 'site'].map(
    (typed) => prefixSlip(typed, 'site')?.likely,
  );
  expect(likely).toEqual(['logs/', 'logs/', undefined, undefined, undefined]);
});

test('a known bucket is no slip', () => {
  expect(bucketSlip('logs', ['log', 'logs'])).toBeUndefined();
});
