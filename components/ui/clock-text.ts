// An offset is in minutes east of UTC. These functions do not use `Intl`, whose output differs between browsers.

export const monthNames = [
  'Jan',
  'Feb',
  'Mar',
  'Apr',
  'May',
  'Jun',
  'Jul',
  'Aug',
  'Sep',
  'Oct',
  'Nov',
  'Dec',
];

const shifted = (time: number, offset: number): Date => new Date(time + offset * 60_000);

/** Such as "3 Dec 2026". */
export function dateText(time: number, offset: number): string {
  const local = shifted(time, offset);
  return `${local.getUTCDate()} ${monthNames[local.getUTCMonth()]} ${local.getUTCFullYear()}`;
}

/** Such as "3 Dec 2026, 14:05:09". */
export function clockText(time: number, offset: number): string {
  return `${dateText(time, offset)}, ${shifted(time, offset).toISOString().slice(-13, -5)}`;
}

/** Such as "UTC", "UTC+1" or "UTC-3:30". */
export function offsetText(offset: number): string {
  const size = Math.round(Math.abs(offset));
  if (size === 0) return 'UTC';
  const minutes = size % 60 === 0 ? '' : `:${String(size % 60).padStart(2, '0')}`;
  return `UTC${offset < 0 ? '-' : '+'}${Math.floor(size / 60)}${minutes}`;
}
