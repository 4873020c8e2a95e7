import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderPath, parseFolderView, returnPath } from './address';

const bucket = { connection: 'local', bucket: 'b' };
const viewAt = (path: string) => parseFolderView(new URL(path, 'http://127.0.0.1').searchParams);

test('any key and folder come back from their address exactly', () => {
  const text = fc.string({
    minLength: 1,
    unit: fc.oneof(
      fc.constantFrom(...'/.+%&#? \n'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  });
  const folder = fc.oneof(
    fc.constant(''),
    text.map((name) => `${name}/`),
  );
  fc.assert(
    fc.property(folder, text, text, (prefix, key, filter) => {
      expect(viewAt(folderPath(bucket, { prefix, key, filter }))).toMatchObject({ prefix, key, filter });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a key alone opens in its folder, and part of a name is a filter', () => {
  expect(viewAt('/?key=a/b/c.txt')).toMatchObject({ prefix: 'a/b/', key: 'a/b/c.txt' });
  expect(viewAt('/?prefix=a/re')).toMatchObject({ prefix: 'a/', filter: 're' });
});

test('signing in returns only to a path of this console', () => {
  expect(returnPath('/b/local/b?key=a%2Bb+')).toBe('/b/local/b?key=a%2Bb+');
  const elsewhere = [
    undefined,
    'https://example.test',
    '//example.test',
    '/\\example.test',
    '/\t/example.test',
    '/.//example.test',
    'javascript:1',
    '//',
  ];
  expect(elsewhere.map(returnPath)).toEqual(elsewhere.map(() => '/'));
});
