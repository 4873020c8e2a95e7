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

/** A new version would count the days afresh, and so go on a date that nobody chose. */
export function withoutExpiry<Tagged extends { tags?: Record<string, string> }>(attributes: Tagged): Tagged {
  if (attributes.tags?.[expiryTag] === undefined) return attributes;
  return {
    ...attributes,
    tags: Object.fromEntries(Object.entries(attributes.tags).filter(([name]) => name !== expiryTag)),
  };
}
