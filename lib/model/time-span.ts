import { count } from './count';

const day = 24 * 60;

/**
 * Each scale has the number of minutes from which it applies, its two units, the small unit's length, and how many of
 * those make the large unit.
 */
const scales = [
  { from: 90 * day, large: 'year', small: 'month', minutes: 30.4375 * day, per: 12 },
  { from: day, large: 'day', small: 'hour', minutes: 60, per: 24 },
  { from: 1, large: 'hour', small: 'minute', minutes: 1, per: 60 },
];

/** A rounded span such as "7 years and 2 months", which makes a mistyped year obvious. */
export function spanInWords(from: Date, to: Date | string): string {
  const minutes = (new Date(to).getTime() - from.getTime()) / 60_000;
  const scale = scales.find((candidate) => minutes >= candidate.from);
  if (!scale) return 'less than a minute';
  const total = Math.round(minutes / scale.minutes);
  const part = (amount: number, unit: string): string[] => (amount > 0 ? [count(amount, unit)] : []);
  return [...part(Math.floor(total / scale.per), scale.large), ...part(total % scale.per, scale.small)].join(
    ' and ',
  );
}
