import { midnightAfter } from '../lifecycle/schedule';
import { dayMs } from '../time';

export const expiryDate = (created: Date, days: number): Date =>
  new Date(midnightAfter(created.getTime(), days));

/** The fewest days, one at least, that keep a version until the date. */
export function daysUntil(created: Date, date: Date): number {
  return Math.max(1, Math.ceil(date.getTime() / dayMs) - Math.ceil(created.getTime() / dayMs));
}
