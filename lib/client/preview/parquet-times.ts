import type { TimeUnit } from 'hyparquet/src/types.js';

const fractionDigits: Record<TimeUnit, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const daysIn400Years = 146_097;
const padded = (value: number | bigint, length: number): string => String(value).padStart(length, '0');

/** `days` counts from 1970. The calendar repeats every 400 years, which reaches the years that `Date` cannot hold. */
export function dateText(days: number): string {
  const cycles = Math.floor(days / daysIn400Years);
  const date = new Date((days - cycles * daysIn400Years) * 86_400_000);
  const year = date.getUTCFullYear() + 400 * cycles;
  return `${year < 0 ? '-' : ''}${padded(Math.abs(year), 4)}${date.toISOString().slice(4, 10)}`;
}

/** `ticks` counts from midnight. */
export function timeText(ticks: bigint, unit: TimeUnit): string {
  if (ticks < 0n) return `-${timeText(-ticks, unit)}`;
  const perSecond = 10n ** BigInt(fractionDigits[unit]);
  const seconds = ticks / perSecond;
  const clock = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) => padded(part, 2));
  return `${clock.join(':')}.${padded(ticks % perSecond, fractionDigits[unit])}`;
}

/** `ticks` counts from 1970. The text names no time zone. */
export function timestampText(ticks: bigint, unit: TimeUnit): string {
  const perDay = 86_400n * 10n ** BigInt(fractionDigits[unit]);
  const sinceMidnight = ((ticks % perDay) + perDay) % perDay;
  return `${dateText(Number((ticks - sinceMidnight) / perDay))}T${timeText(sinceMidnight, unit)}`;
}
