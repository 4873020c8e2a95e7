import fc from 'fast-check';
import { expect, test } from 'vitest';
import { now, versionsAt } from './history';
import { purgeable as purgeableGroups, purgeJudge } from './purge';

async function purgeable(history, rule) {
  const noStack = { push: async () => undefined, popAll: async function* () {} };
  const entries = [];
  for await (const group of purgeableGroups(history, purgeJudge(rule), noStack))
    entries.push(...group.map(({ entry }) => entry));
  return entries;
}

const iso = (time: number) => new Date(time).toISOString();
/** `v5` is a version written at time 5, and `m5` a marker. Newest first. */
const historyOf = (text: string) =>
  text.split(' ').map((word, index) => ({
    kind: word[0] === 'v' ? ('version' as const) : ('marker' as const),
    versionId: word,
    latest: index === 0,
    lastModified: iso(Number(word.slice(1))),
  }));
const ids = (entries) => entries.map((entry) => entry?.versionId);

test('the state at a time goes by the listing’s order, also where times tie or invert', async () => {
  expect(ids(await versionsAt(historyOf('v9 m7 v5 v6 v3'), [2, 3, 5, 6, 7, 8, 9, now]))).toEqual([
    undefined,
    'v3',
    'v5',
    'v5',
    undefined,
    undefined,
    'v9',
    'v9',
  ]);
  expect(ids(await versionsAt(historyOf('m5 v5'), [5]))).toEqual([undefined]);
});

test.each([
  ['v9 v7 m6 v5 v3', { what: 'noncurrent' }, 'v3 v5 m6 v7'],
  ['v9 v7 m6 v5 v3', { what: 'noncurrent', keep: 2 }, 'v3'],
  ['v9 v7 m6 v5 v3', { what: 'noncurrent', olderThan: iso(7) }, 'v3 v5'],
  ['v9 v7 m6 v5 v3', { what: 'noncurrent', keep: 2, olderThan: iso(5) }, ''],
  ['m9 v7', { what: 'noncurrent' }, 'v7'],
  ['m9 v7 v5', { what: 'noncurrent', spareDeleted: true }, 'v5'],
  ['m9 m8 v7', { what: 'noncurrent', spareDeleted: true }, ''],
  ['m9 m7', { what: 'markers' }, 'm7 m9'],
  ['m9 v7', { what: 'markers' }, ''],
  ['m9 v7', { what: 'all' }, 'v7 m9'],
] as const)('of %s, %j purges "%s"', async (history, rule, going) => {
  expect(ids(await purgeable(historyOf(history), rule)).join(' ')).toBe(going);
});

test('purging old versions never changes what is current, nor uncovers anything that a marker hid', async () => {
  const words = fc.array(
    fc.tuple(fc.constantFrom('v', 'm'), fc.nat(9)).map((pair) => pair.join('')),
    { minLength: 1, maxLength: 8 },
  );
  await fc.assert(
    fc.asyncProperty(words, fc.nat(3), fc.nat(10), async (all, keep, before) => {
      const history = historyOf(all.join(' '));
      const going = await purgeable(history, { what: 'noncurrent', keep, olderThan: iso(before) });
      expect(going).not.toContain(history[0]);
      for (const marker of going.filter(({ kind }) => kind === 'marker'))
        expect(going).toEqual(expect.arrayContaining(history.slice(history.indexOf(marker))));
      const noncurrent = history.slice(1).filter(({ kind }) => kind === 'version');
      expect(noncurrent.slice(0, keep).filter((entry) => going.includes(entry))).toEqual([]);
    }),
    { seed: 1, numRuns: 500 },
  );
});
