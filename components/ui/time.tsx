import type { ReactNode } from 'react';
import { useNow } from './use-now';

const day = { day: 'numeric', month: 'short' } as const;
const dayFormat = new Intl.DateTimeFormat('en-GB', day);
const dateFormat = new Intl.DateTimeFormat('en-GB', { ...day, year: 'numeric' });
const exactFormat = new Intl.DateTimeFormat('en-GB', {
  ...day,
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  timeZoneName: 'short',
});

export function exactTime(time: string | Date): string {
  return exactFormat.format(new Date(time));
}

/** The local time, as a `datetime-local` field holds it. */
export function fieldTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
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
  return (time.getFullYear() === now.getFullYear() ? dayFormat : dateFormat).format(time);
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
