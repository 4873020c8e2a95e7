import { TZDate } from '@date-fns/tz';

export const ownZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** The local time in that zone, in the format of a `datetime-local` field. */
export function wallClock(time: string, zone: string): string {
  return new TZDate(Date.parse(time), zone)
    .toISOString()
    .slice(0, 23)
    .replace(/\.000$/, '');
}

/** Undefined while the text is not a whole time. */
export function instantOf(text: string, zone: string): string | undefined {
  const match = /^([1-9]\d{3})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::(\d\d)(\.\d{1,3})?)?$/.exec(text);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, fraction = 0] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  return new Date(
    new TZDate(year, month - 1, day, hour, minute, second, Math.round(fraction * 1000), zone).getTime(),
  ).toISOString();
}
