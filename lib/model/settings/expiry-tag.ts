import { midnightAfter } from '../lifecycle/schedule';
import { dayMs } from '../time';
import type { Rule } from './shapes';

/** Its value is a number of days, which a lifecycle rule counts from the version's creation. */
export const expiryTag = 'strata-expires-after-days';

export function expiryRule(days: number): Rule {
  return {
    ID: `${expiryTag}-${days}`,
    Status: 'Enabled',
    Filter: { Tag: { Key: expiryTag, Value: String(days) } },
    Expiration: { Days: days },
  };
}

export const expiryDate = (created: Date, days: number): Date =>
  new Date(midnightAfter(created.getTime(), days));

/** The fewest days, one at least, that keep a version until the date. */
export function daysUntil(created: Date, date: Date): number {
  return Math.max(1, Math.ceil(date.getTime() / dayMs) - Math.ceil(created.getTime() / dayMs));
}

/** A new version would count the days afresh, and so go on a date that nobody chose. */
export function withoutExpiry<Tagged extends { tags?: Record<string, string> }>(attributes: Tagged): Tagged {
  if (attributes.tags?.[expiryTag] === undefined) return attributes;
  return {
    ...attributes,
    tags: Object.fromEntries(Object.entries(attributes.tags).filter(([name]) => name !== expiryTag)),
  };
}
