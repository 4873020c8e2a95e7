import fc from 'fast-check';
import { expect, test } from 'vitest';
import { selects } from '../selection';
import { namedChildren, sharedUnder, sharesKey } from './share-selection';

const segments = (minLength: number) =>
  fc.array(fc.constantFrom('a', 'ab', 'b'), { minLength, maxLength: 3 });
const key = segments(1).map((parts) => `top/${parts.join('/')}`);
const folder = key.map((path) => `${path}/`);
const some = (item) => fc.option(fc.array(item, { minLength: 1, maxLength: 4 }), { nil: undefined });
const named = { keys: some(key), folders: some(folder) };
const share = fc.record({
  path: fc.constant('top/'),
  selection: fc.record({ ...named, except: fc.record(named) }),
});

test('a folder inside a share holds exactly the shared keys under it', () => {
  fc.assert(
    fc.property(share, folder, key, (scope, prefix, wanted) => {
      const expected = wanted.startsWith(prefix) && sharesKey(scope)(wanted);
      expect(selects(sharedUnder(scope, prefix))(wanted)).toBe(expected);
    }),
    { seed: 21, numRuns: 2000 },
  );
});

test('a listing shows the way to every named item, and nothing beside it', () => {
  const selection = { keys: ['top/a.txt', 'top/deep/er/b.txt'], folders: ['top/deep/all/'] };
  const children = (prefix) => namedChildren({ path: 'top/', selection }, prefix)?.map((child) => child.key);
  expect(children('top/')).toEqual(['top/a.txt', 'top/deep/']);
  expect(children('top/deep/')).toEqual(['top/deep/all/', 'top/deep/er/']);
  expect(children('top/other/')).toEqual([]);
  expect(children('top/deep/all/inner/')).toBeUndefined();
});
