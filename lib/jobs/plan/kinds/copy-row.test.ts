import { expect, test } from 'vitest';
import { displaces } from '../../records/steps';
import { copyRow, mappingOf } from './copy-row';

const place = { connection: 'c', bucket: 'b' };
const requestFor = (kind, more = {}) => ({
  kind,
  ...place,
  prefix: 'a/',
  to: { ...place, prefix: 'z/' },
  ...more,
});
const object = { key: 'a/x', versionId: 'v1', etag: 'e', size: 1, lastModified: '2026-01-01T00:00:00.000Z' };
const there = { ...object, versionId: 'v2' };
const free = { key: 'z/x', expects: null, oneBucket: true, isSelected: false };
const taken = { ...free, expects: there };

test.each([
  [{}, 'a/deep/x', 'z/deep/x'],
  [{ prefix: undefined, keys: ['p/q/x', 'p/r/y'] }, 'p/q/x', 'z/q/x'],
  [{ prefix: undefined, keys: ['p/x'], to: { ...place, key: 'renamed' } }, 'p/x', 'renamed'],
  [{ prefix: undefined, wholeBucket: true, to: place }, 'p/x', 'p/x'],
])('with %j, %s goes to %s', (more, key, expected) => {
  expect(mappingOf(requestFor('copy', more))(key)).toBe(expected);
});

test('a move copies first and deletes last, and only its replacing anything counts as a loss', () => {
  const { steps } = copyRow(requestFor('move'), object, free);
  expect(steps).toMatchObject([
    { do: 'copy', key: 'z/x', acl: 'source', ofCurrent: true },
    { do: 'delete', key: 'a/x', expects: { versionId: 'v1' } },
  ]);
  expect(steps.some(displaces)).toBe(false);
  const replacing = copyRow(requestFor('move', { onConflict: 'replace' }), object, taken);
  expect([replacing.action, replacing.steps.map(displaces)]).toEqual(['replace', [true, false]]);
});

test.each([
  [{}, taken, /already exists/],
  [{ onConflict: 'replace' }, { ...taken, isSelected: true }, /one of this job’s sources/],
  [{}, { ...free, key: '' }, /folder marker/],
  [{}, { ...free, key: 'x'.repeat(1025) }, /1,?024/],
])('with %j a row can be skipped', (more, destination, reason) => {
  expect(copyRow(requestFor('copy', more), object, destination)).toMatchObject({
    action: 'copy',
    steps: [],
    reason: expect.stringMatching(reason),
  });
});

test('an ACL does not follow a copy, nor a move to another bucket', () => {
  expect(copyRow(requestFor('copy'), object, free).steps[0].acl).toBeUndefined();
  expect(copyRow(requestFor('move'), object, { ...free, oneBucket: false }).steps[0].acl).toBeUndefined();
});
