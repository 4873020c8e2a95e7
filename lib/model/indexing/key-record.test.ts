import { expect, test } from 'vitest';
import { baselineOf, packRecords, readHistory, unpackRecords } from './key-record';

const at = (second) => new Date(second * 1000).toISOString();

/** Newest first: v3 is a version written at second 3, m3 a marker, and n3 a version with the id "null". */
const history = (text) =>
  (text.match(/\w+/g) ?? []).map((name) => ({
    kind: name[0] === 'm' ? 'marker' : 'version',
    versionId: name[0] === 'n' ? 'null' : name,
    etag: name,
    size: 1,
    lastModified: at(Number(name[1])),
  }));

test.each([
  ['', 'v2 v1', undefined],
  ['v1', 'v1', undefined],
  ['n1', 'n1', undefined],
  ['m2 v1', 'v3 m2 v1', undefined],
  ['m2 v1', 'v1', undefined],
  ['m1', '', undefined],
  ['v1', 'v3 v2 v1', { kind: 'overwritten', time: at(2) }],
  ['v1', 'v3 m2 v1', { kind: 'deleted', time: at(2) }],
  ['n1', 'n2', { kind: 'overwritten', time: at(2) }],
  ['n1', '', { kind: 'deleted' }],
  ['v2 v1', 'v2', { kind: 'vanished' }],
  ['v2 v1', 'v1', { kind: 'vanished' }],
  ['v2 v1', 'v3 v2', { kind: 'vanished', time: at(3) }],
  ['m2 v1', 'm2', { kind: 'vanished', unrecoverable: true }],
  ['v1', '', { kind: 'vanished', unrecoverable: true }],
])('from "%s" to "%s"', async (before, after, loss) => {
  const [stored] = unpackRecords(packRecords([(await readHistory('key', history(before))).record]));
  expect((await readHistory('key', history(after), baselineOf(stored))).loss).toEqual(loss);
});
