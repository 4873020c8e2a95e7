import { tzOffset } from '@date-fns/tz';
import { clockText, monthNames, offsetText } from '../clock-text';

export const ownZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

const offsetAt = (time: number, zone: string): number => tzOffset(zone, new Date(time));

/** The local time in that zone, as a time field shows it. */
export function wallClock(time: string, zone: string): string {
  return clockText(Date.parse(time), offsetAt(Date.parse(time), zone));
}

/** The same, in the format of the browser's own picker. */
export function pickerValue(time: string, zone: string): string {
  return new Date(Date.parse(time) + offsetAt(Date.parse(time), zone) * 60_000).toISOString().slice(0, 16);
}

/** Reads "3 Dec 2026, 14:05:09" or "2026-12-03 14:05:09" as if it were in UTC. The time or its seconds may be left out. */
function parseWallClock(text: string): number | undefined {
  const iso = text
    .trim()
    .replace(/^(\d{1,2}) ([a-z]{3})[a-z]* (\d{4})/i, (_, day: string, name: string, year: string) => {
      const month = monthNames.findIndex((known) => known.toLowerCase() === name.toLowerCase()) + 1;
      return `${year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
    });
  const [, day, hour = '0', minute = '00', second = ':00'] =
    /^([1-9]\d{3}-\d\d-\d\d)(?:(?:T|,? +)(\d{1,2}):(\d\d)(:\d\d(?:\.\d{1,3})?)?)?$/.exec(iso) ?? [];
  const time = new Date(`${day}T${hour.padStart(2, '0')}:${minute}${second}Z`);
  // `Date` takes 30 February for a day in March.
  return day && !Number.isNaN(time.getTime()) && time.toISOString().startsWith(day)
    ? time.getTime()
    : undefined;
}

const dayMs = 86_400_000;

/** The instants at which a zone's clocks show this time: usually one, but two or none where the clocks change. */
function instantsAt(wall: number, zone: string): number[] {
  const offsets = new Set([offsetAt(wall - dayMs, zone), offsetAt(wall + dayMs, zone)]);
  return [...offsets].flatMap((offset) =>
    offsetAt(wall - offset * 60_000, zone) === offset ? [wall - offset * 60_000] : [],
  );
}

/**
 * Undefined while the text is not a whole time. Where the clocks change, a time is read with the offset from before the
 * change.
 */
export function instantOf(text: string, zone: string): string | undefined {
  const wall = parseWallClock(text);
  if (wall === undefined) return undefined;
  return new Date(instantsAt(wall, zone)[0] ?? wall - offsetAt(wall - dayMs, zone) * 60_000).toISOString();
}

export interface ClockChange {
  note: string;
  /** The other instant that has the same local time. */
  other?: { time: string; offset: string };
}

/** Says which instant `value` is, if daylight saving repeats or skips the local time in `text`. */
export function clockChangeAt(text: string, value: string, zone: string): ClockChange | undefined {
  const wall = parseWallClock(text);
  const instants = wall === undefined ? undefined : instantsAt(wall, zone);
  if (!instants || instants.length === 1) return undefined;
  const offset = offsetAt(Date.parse(value), zone);
  const other = instants.find((instant) => offsetAt(instant, zone) !== offset);
  if (other === undefined)
    return {
      note: `This time does not exist, because the clocks go forward. ${wallClock(value, zone)} ${offsetText(offset)} is used instead.`,
    };
  return {
    note: `This time occurs twice, because the clocks go back. The ${other > Date.parse(value) ? 'first' : 'second'} one is used, at ${offsetText(offset)}.`,
    other: { time: new Date(other).toISOString(), offset: offsetText(offsetAt(other, zone)) },
  };
}
