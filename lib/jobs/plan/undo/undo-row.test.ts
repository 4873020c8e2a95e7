import fc from 'fast-check';
import { expect, test } from 'vitest';
import { undoRow } from './undo-row';

const version = (id: string) => ({ versionId: id, etag: `etag of ${id}`, size: 1, lastModified: '' });
const [original, copy, replaced, other] = ['original', 'copy', 'replaced', 'other'].map(version);
const source = { in: 'source', key: 'a' } as const;
const target = { in: 'target', key: 'b' } as const;
const copyStep = { do: 'copy', ...target, expects: null, from: { ...source, version: original } } as const;
const deleteStep = { do: 'delete', ...source, expects: original } as const;
const options = { onlyAdds: false, oneBucket: true };

const copyIsThere = { current: copy, asLeft: true, asFound: false, leftVersion: copy };
const sourceStates = {
  'still there': { current: original, asLeft: false, asFound: true, foundVersion: original },
  'under a marker': {
    current: null,
    asLeft: true,
    asFound: false,
    foundVersion: original,
    hidden: { markerId: 'marker', reveals: original },
  },
  gone: { current: null, asLeft: true, asFound: false },
  overwritten: { current: other, asLeft: false, asFound: false, foundVersion: original },
};
const undoMove = (sourceNow, copyNow = copyIsThere, step = copyStep) =>
  undoRow(
    [
      { step, now: copyNow },
      { step: deleteStep, now: sourceNow },
    ],
    options,
  );

test.each([
  ['still there', [{ do: 'delete', ...target, keptAs: { ...source, mustBeCurrent: true } }]],
  [
    'under a marker',
    [
      { do: 'unmark', ...source },
      { do: 'delete', ...target },
    ],
  ],
  [
    'gone',
    [
      { do: 'copy', ...source, from: { ...target, version: copy } },
      { do: 'delete', ...target },
    ],
  ],
  ['overwritten', []],
])('the undo of a move whose source is %s', (state, steps) => {
  expect(undoMove(sourceStates[state]).steps).toMatchObject(steps);
});

test('a copy that was changed since stays, and the source comes back from its history', () => {
  const changed = { current: other, asLeft: false, asFound: false };
  expect(undoMove(sourceStates['under a marker'], changed)).toMatchObject({
    steps: [{ do: 'unmark' }],
    reason: expect.stringMatching(/^b stays/),
  });
});

test('the undo of a restore copies a deleted version back, and that of a delete removes the marker', () => {
  const done = [{ step: deleteStep, now: sourceStates['under a marker'] }];
  expect(undoRow(done, { ...options, onlyAdds: true }).steps).toMatchObject([{ do: 'copy', acl: 'source' }]);
  expect(undoRow(done, options).steps).toMatchObject([{ do: 'unmark', markerId: 'marker' }]);
  expect(undoRow([{ step: deleteStep, now: sourceStates.gone }], options)).toEqual({
    steps: [],
    reason: expect.stringMatching(/permanently deleted/),
  });
});

test('whatever storage holds, a move is never taken back without a check that its content is at the source', () => {
  const maybe = (value) => fc.constantFrom(value, undefined);
  const copyNow = fc.oneof(
    fc.record({ current: fc.constant(copy), asLeft: fc.constant(true), foundVersion: maybe(replaced) }),
    fc.record({ current: fc.constantFrom(other, null), asFound: fc.boolean(), leftVersion: maybe(copy) }),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.values(sourceStates)),
      copyNow,
      fc.constantFrom(null, replaced),
      (sourceNow, now, expects) => {
        const { steps, reason } = undoMove(sourceNow, now, { ...copyStep, expects });
        const index = steps.findIndex(({ key }) => key === 'b');
        if (index === 0) expect(steps[0].keptAs).toMatchObject({ ...source, mustBeCurrent: true });
        if (index === 1) expect(steps[0]).toMatchObject(source);
        if (steps.length === 0) expect(reason).toBeDefined();
      },
    ),
    { seed: 3, numRuns: 300 },
  );
});
