import type { LifecycleRule } from './configuration';

export interface RuleFilter {
  prefix: string;
  tags: { Key: string; Value: string }[];
  largerThan?: number;
  smallerThan?: number;
}

export interface Filtered {
  key: string;
  /** A delete marker or an upload has none, and no rule about size matches it. */
  size?: number;
  tags?: readonly (readonly [key: string, value: string])[];
}

/** Normalises the three ways in which a rule can state its filter. */
export function filterOf({ Prefix, Filter = {} }: LifecycleRule): RuleFilter {
  const bounds = Filter.And ?? Filter;
  return {
    prefix: bounds.Prefix ?? Prefix ?? '',
    tags: Filter.And?.Tags ?? (Filter.Tag ? [Filter.Tag] : []),
    largerThan: bounds.ObjectSizeGreaterThan,
    smallerThan: bounds.ObjectSizeLessThan,
  };
}

/** Looks at the filter alone, so it also answers for a disabled rule. */
export function ruleMatches(rule: LifecycleRule, { key, size, tags = [] }: Filtered): boolean {
  const { prefix, tags: wanted, largerThan, smallerThan } = filterOf(rule);
  return (
    key.startsWith(prefix) &&
    wanted.every(({ Key, Value }) => tags.some(([name, value]) => name === Key && value === Value)) &&
    (largerThan === undefined || (size !== undefined && size > largerThan)) &&
    (smallerThan === undefined || (size !== undefined && size < smallerThan))
  );
}
