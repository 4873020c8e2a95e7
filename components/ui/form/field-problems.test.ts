import { expect, test } from 'vitest';
import { z } from 'zod';
import { schemaProblems, serverProblems } from './field-problems';

test('only a refusal that lists its fields is shown at fields', () => {
  const fields = [{ path: 'prices.1.storageClass', message: 'Use letters.' }];
  expect(serverProblems(Object.assign(new Error('Refused.'), { fields }))).toEqual([
    ['prices.1.storageClass', 'Use letters.'],
  ]);
  expect(serverProblems(new Error('region: It is down.'))).toEqual([]);
});

test('a rule without a message of its own gets a plain one', () => {
  const schema = z.object({
    days: z.int().max(36_500),
    rows: z.array(z.string().min(1)),
    price: z.number(),
    name: z.string().regex(/^\w+$/),
    maxBytes: z.int().max(1024 ** 3),
  });
  expect(schemaProblems(schema, { days: 40_000, rows: [''], price: NaN, name: '?', maxBytes: 2e9 })).toEqual([
    ['days', 'Give at most 36,500.'],
    ['rows.0', 'Give at least 1 character.'],
    ['price', 'Give a number.'],
    ['name', 'This value is not in the expected format.'],
    ['maxBytes', 'Give at most 1.0 GiB.'],
  ]);
});
