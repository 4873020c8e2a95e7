import { count } from './count';

const day = 24 * 60;

/** From how many minutes on a span is told in these two units, with the small one's length and how many make the large. */
const scales = [
  { from: 90 * day, large: 'year', small: 'month', minutes: 30.4375 * day, per: 12 },
  { from: day, large: 'day', small: 'hour', minutes: 60, per: 24 },
  { from: 1, large: 'hour', small: 'minute', minutes: 1, per: 60 },
];

/** "7 years and 2 months", rounded: what shows up a mistyped year. */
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
