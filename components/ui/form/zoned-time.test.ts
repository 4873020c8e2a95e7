import { expect, test } from 'vitest';
import { clockChangeAt, instantOf, wallClock } from './zoned-time';

test.each([
  ['3 Dec 2026, 14:05:00', 'Europe/Berlin', '2026-12-03T13:05:00.000Z'],
  ['3 Jul 2026, 14:05:00', 'Europe/Berlin', '2026-07-03T12:05:00.000Z'],
  ['3 Dec 2026, 00:10:09', 'Asia/Kathmandu', '2026-12-02T18:25:09.000Z'],
  ['30 Sep 2026, 14:05:00', 'UTC', '2026-09-30T14:05:00.000Z'],
])('%s in %s is %s, and back', (wall, zone, instant) => {
  expect([instantOf(wall, zone), wallClock(instant, zone)]).toEqual([instant, wall]);
});

test('other spellings are read, and milliseconds are kept but not shown', () => {
  for (const text of ['2026-12-03T09:05', '2026-12-03 9:05:00', ' 3 december 2026 9:05'])
    expect(instantOf(text, 'UTC')).toBe('2026-12-03T09:05:00.000Z');
  const exact = instantOf('2026-12-03T09:05:01.250', 'UTC');
  expect([exact, wallClock(exact, 'UTC')]).toEqual(['2026-12-03T09:05:01.250Z', '3 Dec 2026, 09:05:01']);
});

test.each(['0020-12-03T14:05', '', '30 Feb 2026', '3 Foo 2026', '3 Dec 2026, 14:', '3 Dec 2026, 25:00'])(
  '%j is no time',
  (text) => {
    expect(instantOf(text, 'UTC')).toBeUndefined();
  },
);

test('a repeated or skipped time says which offset is meant', () => {
  const zone = 'America/New_York';
  const change = (text, value = instantOf(text, zone)) => clockChangeAt(text, value, zone);
  const { note, other } = change('1 Nov 2026, 01:30');
  expect([note, other]).toEqual([
    expect.stringMatching(/first one is used, at UTC-4/),
    { time: '2026-11-01T06:30:00.000Z', offset: 'UTC-5' },
  ]);
  expect(change('1 Nov 2026, 01:30', other.time).note).toMatch(/second one is used, at UTC-5/);
  expect(change('8 Mar 2026, 02:30').note).toMatch(/does not exist.* 8 Mar 2026, 03:30:00 UTC-4 is used/);
  expect(change('1 Nov 2026, 02:30')).toBeUndefined();
});
