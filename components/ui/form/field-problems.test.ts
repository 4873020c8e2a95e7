import { expect, test } from 'vitest';
import { z } from 'zod';
import { schemaProblems, serverProblems } from './field-problems';

const refusal = (message: string, code = 'invalid') => Object.assign(new Error(message), { code });
const hasField = (path: string) => ['region', 'prices.1.storageClass'].includes(path);

test('a refusal is split among the fields that it names', () => {
  const error = refusal(
    'region: Invalid string: too odd prices.1.storageClass: Use letters. other: It is missing.',
  );
  expect(serverProblems(error, hasField)).toEqual([
    ['region', 'Invalid string: too odd'],
    ['prices.1.storageClass', 'Use letters. other: It is missing.'],
  ]);
});

test.each([
  refusal('other: It is missing. region: Give a region.'),
  refusal('Storage refused this region: it is unknown.'),
  refusal('region: It is down.', 'storage-failed'),
])('an error that does not begin with a field belongs to the whole form: $message', (error) => {
  expect(serverProblems(error, hasField)).toEqual([]);
});

test('a rule without a message of its own gets a plain one', () => {
  const schema = z.object({ days: z.int().max(36_500), rows: z.array(z.string().min(1)), price: z.number() });
  expect(schemaProblems(schema, { days: 40_000, rows: [''], price: NaN })).toEqual([
    ['days', 'Give at most 36,500.'],
    ['rows.0', 'Give at least 1 character.'],
    ['price', 'Give a number.'],
  ]);
});
