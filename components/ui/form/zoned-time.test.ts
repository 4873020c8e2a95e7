import { expect, test } from 'vitest';
import { instantOf, wallClock } from './zoned-time';

test.each([
  ['2026-12-03T14:05:00', 'Europe/Berlin', '2026-12-03T13:05:00.000Z'],
  ['2026-07-03T14:05:00', 'Europe/Berlin', '2026-07-03T12:05:00.000Z'],
  ['2026-12-03T00:10:09.250', 'Asia/Kathmandu', '2026-12-02T18:25:09.250Z'],
  ['2026-12-03T14:05:00', 'UTC', '2026-12-03T14:05:00.000Z'],
])('%s in %s is %s, and back', (wall, zone, instant) => {
  expect([instantOf(wall, zone), wallClock(instant, zone)]).toEqual([instant, wall]);
});

test('a year that is still being typed is no time', () => {
  expect([instantOf('0020-12-03T14:05', 'UTC'), instantOf('', 'UTC')]).toEqual([undefined, undefined]);
});
