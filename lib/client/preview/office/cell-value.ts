import { format, getFormatDateInfo, getFormatFromId, isDateFormat } from 'numfmt';

export interface Cell {
  /** The stored value in full. A date or a time is in ISO 8601. */
  value: string;
  /** For a number with a format: what `formattedText` needs. */
  formatted?: { number: number; pattern: string };
}

type Meaning = 'number' | 'date' | 'datetime' | 'time' | 'duration';

const dayMs = 86_400_000;
const daysFrom1900To1904 = 1462;
const firstDayAfter9999 = 2_958_466;
const meanings = new Map<string, Meaning>();

/** Office escapes the characters that XML cannot hold, as in `_x000D_`. */
export const unescapeText = (text: string): string =>
  text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export function builtInFormat(id: number): string {
  // These depend on the reader's region. The higher ones are the dates and times of East Asian and Thai editions.
  if (id === 22 || id === 77) return 'yyyy-mm-dd hh:mm';
  if (id === 32 || id === 33 || id === 75 || id === 76) return 'hh:mm:ss';
  if (id === 14 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 74) || id === 81)
    return 'yyyy-mm-dd';
  return getFormatFromId(id) || 'General';
}

function findMeaning(pattern: string): Meaning {
  try {
    if (!isDateFormat(pattern)) return 'number';
    if (/\[(h+|m+|s+)\]/i.test(pattern)) return 'duration';
    const { year, month, day, hours, minutes, seconds } = getFormatDateInfo(pattern);
    if (!(hours || minutes || seconds)) return 'date';
    return year || month || day ? 'datetime' : 'time';
  } catch {
    return 'number';
  }
}

function meaningOf(pattern: string): Meaning {
  const meaning = meanings.get(pattern) ?? findMeaning(pattern);
  meanings.set(pattern, meaning);
  return meaning;
}

/** Such as "09:30:00", with more than 24 hours and with milliseconds where there are any. */
function clockText(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return hours + new Date(ms % 3_600_000).toISOString().slice(13, 23).replace('.000', '');
}

function dayText(day: number): string {
  // Excel counts a 29 February 1900, which did not exist.
  if (day === 60) return '1900-02-29';
  return new Date(Date.UTC(1899, 11, day < 60 ? 31 : 30) + day * dayMs).toISOString().slice(0, 10);
}

/** A format can hide a part of the value, such as the time of a date. That part is shown here. */
function timeText(days: number, meaning: Meaning, epoch: number): string | undefined {
  if (meaning === 'number' || Math.abs(days) + epoch >= firstDayAfter9999) return undefined;
  const ms = Math.round(Math.abs(days) * dayMs);
  if (meaning === 'duration' || (meaning === 'time' && ms < dayMs))
    return (days < 0 ? '-' : '') + clockText(ms);
  const day = Math.floor(ms / dayMs) + epoch;
  if (days < 0) return undefined;
  if (day === 0) return meaning === 'datetime' ? clockText(ms) : undefined;
  return meaning === 'date' && ms % dayMs === 0 ? dayText(day) : `${dayText(day)} ${clockText(ms % dayMs)}`;
}

/** `stored` is the number as the file writes it. */
export function numberCell(stored: string, pattern: string, from1904: boolean): Cell {
  const number = Number(stored);
  if (!/^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(stored) || !Number.isFinite(number)) return { value: stored };
  // Excel writes 1.1 as 1.1000000000000001. Other programs write integers that a double cannot hold.
  const plain = /^-?\d+$/.test(stored) ? stored : String(number);
  if (/^(general|@)$/i.test(pattern)) return { value: plain };
  const meaning = meaningOf(pattern);
  const epoch = from1904 && (meaning === 'date' || meaning === 'datetime') ? daysFrom1900To1904 : 0;
  return {
    value: timeText(number, meaning, from1904 ? daysFrom1900To1904 : 0) ?? plain,
    formatted: { number: number + epoch, pattern },
  };
}

/** The cell as a spreadsheet program shows it in English, which may be rounded. */
export function formattedText({ value, formatted }: Cell): string {
  try {
    return formatted ? format(formatted.pattern, formatted.number, { nbsp: false }).trim() : value;
  } catch {
    return value;
  }
}
