import { expect, test } from 'vitest';
import { abortOf, dueStep, scheduleOf } from './schedule';
import { whyBadLifecycle } from './why-bad-lifecycle';

const modified = Date.parse('2030-01-15T10:30:00Z');
const version = { key: 'logs/a', size: 200_000, modified, tags: [['k', 'v']] };
const rules = (...list) => ({ Rules: list.map((rule) => ({ Status: 'Enabled', Filter: {}, ...rule })) });
const expiry = { Expiration: { Days: 3 } };
const toGlacier = { Transitions: [{ Days: 0, StorageClass: 'GLACIER' }] };
const keepTwo = { NoncurrentVersionExpiration: { NoncurrentDays: 1, NewerNoncurrentVersions: 2 } };
const since = Date.parse('2030-01-20T01:00:00Z');

test.each([
  [expiry, {}, 'expire 19'],
  [{ Expiration: { Date: '2030-01-02T00:00:00' } }, {}, 'expire 2'],
  [{ ...expiry, Status: 'Disabled' }, {}, ''],
  [{ ...expiry, Filter: undefined, Prefix: 'log/' }, {}, ''],
  [{ ...expiry, Filter: { And: { Prefix: 'logs/', Tags: [{ Key: 'k', Value: 'v' }] } } }, {}, 'expire 19'],
  [{ ...expiry, Filter: { Tag: { Key: 'k', Value: 'w' } } }, {}, ''],
  [{ ...expiry, Filter: { ObjectSizeGreaterThan: 200_000 } }, {}, ''],
  [expiry, { noncurrent: { since, newer: 0 } }, ''],
  [keepTwo, {}, ''],
  [keepTwo, { noncurrent: { since, newer: 1 } }, ''],
  [keepTwo, { noncurrent: { since, newer: 2 } }, 'remove 22'],
  [expiry, { marker: 'lone' }, 'remove 19'],
  [{ Expiration: { ExpiredObjectDeleteMarker: true } }, { marker: 'covering' }, ''],
  [{ Expiration: { ExpiredObjectDeleteMarker: true } }, {}, ''],
  [{ ...expiry, ...toGlacier }, {}, 'move 16,expire 19'],
  [toGlacier, { storageClass: 'DEEP_ARCHIVE' }, ''],
  [toGlacier, { size: 10 }, ''],
  [{ ...toGlacier, Filter: { ObjectSizeGreaterThan: 1 } }, { size: 10 }, 'move 16'],
])('%j on %j gives "%s"', (rule, change, expected) => {
  const steps = scheduleOf(rules(rule), { ...version, ...change });
  expect(steps.map(({ action, at }) => `${action} ${new Date(at).getUTCDate()}`).join()).toBe(expected);
});

test('of what is due, an ending comes first, and an upload goes by the earliest rule', () => {
  const steps = scheduleOf(rules(toGlacier, expiry), version);
  const times = [modified, steps[1].at - 1, steps[1].at];
  expect(times.map((now) => dueStep(steps, now)?.action)).toEqual([undefined, 'move', 'expire']);
  const aborts = [7, 2].map((days) => ({ AbortIncompleteMultipartUpload: { DaysAfterInitiation: days } }));
  expect(abortOf(rules(...aborts), { key: 'k', initiated: modified }).at).toBe(Date.parse('2030-01-18'));
});

test.each([
  [{}, /no action/],
  [{ ...expiry, Filter: undefined }, /either Filter or Prefix/],
  [{ ...expiry, Filter: { Prefix: 'a', ObjectSizeLessThan: 5 } }, /inside And/],
  [{ Expiration: { Days: 0 } }, /1 or more/],
  [{ Expiration: { Date: '2030-01-01T01:00:00Z' } }, /midnight/],
  [{ NoncurrentVersionExpiration: { NewerNoncurrentVersions: 1 } }, /until old versions are deleted/],
  [{ ...expiry, Transitions: [{ Days: 3, StorageClass: 'GLACIER' }] }, /before the expiration/],
])('%j is refused', (rule, reason) => {
  expect(whyBadLifecycle(rules(expiry, rule))).toMatch(reason);
});
