import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ZipNames } from './zip-names';

test('ordinary keys keep their paths', () => {
  const names = new ZipNames();
  const keys = ['a b.txt', 'docs/', 'docs/2026/报告.pdf', '.env'];
  expect(keys.map((key) => names.pathOf(key))).toEqual(keys);
});

test('whatever the keys hold, each file has a path of its own inside the target, on any system', () => {
  const unit = fc.constantFrom(
    'a',
    'A',
    '.',
    '..',
    '/',
    '\\',
    ' ',
    'C:',
    '_',
    'é',
    'e\u0301',
    'nul',
    ' (2)',
    'k'.repeat(300),
  );
  const keys = fc.uniqueArray(fc.string({ unit, minLength: 1, maxLength: 5 }), { maxLength: 12 });
  fc.assert(
    fc.property(keys, (all) => {
      const names = new ZipNames();
      const paths = all.map((key) => names.pathOf(key, true));
      const seen = paths.map((path) => path.normalize().toLowerCase());
      for (const [index, path] of paths.entries()) {
        expect(posix.resolve('/target', path)).toBe(`/target/${path}`);
        expect(win32.resolve('C:\\target', path)).toBe(`C:\\target\\${path.replaceAll('/', '\\')}`);
        expect(
          path.split('/').filter((name) => Buffer.byteLength(name) > 255 || /[. ]$|^nul$/.test(name)),
        ).toEqual([]);
        expect(seen.filter((other) => `${other}/`.startsWith(`${seen[index]}/`))).toHaveLength(1);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
