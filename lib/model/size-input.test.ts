import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactSizeText, parseSize } from './size-input';

test.each([
  ['20 GB', 20e9],
  ['1.5gib', 1.5 * 2 ** 30],
  [' 500 bytes ', 500],
  ['20', undefined],
  ['1,5 GB', undefined],
  ['-1 MB', undefined],
  ['99999 PiB', undefined],
])('%j is %s bytes', (text, bytes) => expect(parseSize(text)).toBe(bytes));

test('a size is shown in the unit that it was typed in, and never changes by being shown', () => {
  expect([20e9, 100 * 2 ** 30, 1500].map(exactSizeText)).toEqual(['20 GB', '100 GiB', '1.5 KB']);
  fc.assert(
    fc.property(fc.maxSafeNat(), (bytes) => parseSize(exactSizeText(bytes)) === bytes),
    { seed: 19 },
  );
});
