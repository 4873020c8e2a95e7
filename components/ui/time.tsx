import type { ReactNode } from 'react';
import { clockText, dateText, offsetText } from './clock-text';
import { useNow } from './use-now';

/** The one format for an exact time, such as "3 Dec 2026, 14:05:09 UTC+1". The offset tells a repeated hour apart. */
export function exactTime(time: string | Date): string {
  const date = new Date(time);
  const offset = -date.getTimezoneOffset();
  return `${clockText(date.getTime(), offset)} ${offsetText(offset)}`;
}

function relativeTime(time: Date, now: Date): string {
  const minutes = Math.trunc((now.getTime() - time.getTime()) / 60_000);
  const distance = Math.abs(minutes);
  // Future times are rounded, so that a time set a week ahead does not immediately show as six days.
  const phrase = (amount: number, unit: string): string =>
    minutes > 0 ? `${Math.floor(amount)} ${unit} ago` : `in ${Math.round(amount)} ${unit}`;
  if (distance < 1) return 'just now';
  if (distance < 60) return phrase(distance, 'min');
  if (distance < 24 * 60) return phrase(distance / 60, 'h');
  if (distance < 7 * 24 * 60) return phrase(distance / (24 * 60), 'd');
  const date = dateText(time.getTime(), -time.getTimezoneOffset());
  return time.getFullYear() === now.getFullYear() ? date.replace(/ \d+$/, '') : date;
}

/** Relative, with the exact time and zone on hover. Anything legal or destructive passes `exact`. */
export function Time({ value, exact }: { value: string; exact?: boolean }): ReactNode {
  const relative = relativeTime(new Date(value), useNow());
  return (
    <time dateTime={value} title={exact ? relative : exactTime(value)} className="relative whitespace-nowrap">
      {exact ? exactTime(value) : relative}
    </time>
  );
}

export function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

const isoTime = /(?<=^| )\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d| UTC)/;
const utcClockTime = /\b\d\d? [A-Z][a-z]{2} \d{4}, \d\d:\d\d:\d\d UTC(?![+-])/;
const anyTime = new RegExp(`${isoTime.source}|${utcClockTime.source}`, 'g');

/** Shows the times inside a text from the server in the reader's own time zone. */
export function withLocalTimes(text: string): string {
  return text.replace(anyTime, (match) => {
    const date = new Date(
      isoTime.test(match) ? match.replace(' UTC', 'Z').replace(' ', 'T') : match.replace(',', ''),
    );
    return Number.isNaN(date.getTime()) ? match : exactTime(date);
  });
}
