import { expect, test } from 'vitest';
import { z } from 'zod';
import { fieldProblemsText, plainMessage } from './field-messages';

test('a refusal has no path, pattern or byte count in it', () => {
  const schema = z.strictObject({
    prices: z.array(z.object({ storageClass: z.string().regex(/^\w+$/) })),
    size: z.int().max(5 * 1024 ** 4),
    mode: z.enum(['on', 'off']),
  });
  const input = { prices: [{ storageClass: 'A' }, { storageClass: '?' }], size: 6e12, mode: 1, sise: 1 };
  const { issues } = schema.safeParse(input, { error: plainMessage }).error;
  expect(issues.map(({ path, message }) => fieldProblemsText([{ path: path.join('.'), message }]))).toEqual([
    'Storage class (item 2 of prices): This value is not in the expected format.',
    'Size: Give at most 5 TiB.',
    'Mode: Give one of these values: on, off.',
    'There is no field named "sise".',
  ]);
});
