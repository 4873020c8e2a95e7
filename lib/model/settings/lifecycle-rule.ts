import type { Rule } from './shapes';

export interface Conditions {
  Prefix?: string;
  Tags?: { Key: string; Value: string }[];
  ObjectSizeGreaterThan?: number;
  ObjectSizeLessThan?: number;
}

/** A rule's conditions as one flat list, wherever it keeps them. Unknown ones come along. */
export function conditionsOf({ Prefix, Filter = {} }: Rule): Conditions {
  const { And = {}, Tag, ...direct } = Filter;
  const all = {
    ...(Prefix !== undefined && { Prefix }),
    ...direct,
    ...And,
    Tags: [Tag ?? [], And.Tags ?? []].flat(),
  };
  const given = ([, value]: [string, unknown]): boolean =>
    value !== undefined && value !== '' && !(Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(all).filter(given));
}

/** The rule with these conditions, in the one form that every server takes. */
export function withConditions({ Prefix, ...rule }: Rule, conditions: Conditions): Rule {
  const { Tags = [], ...others } = conditionsOf({ ...rule, Filter: { And: { ...conditions } } });
  const several = Tags.length + Object.keys(others).length > 1;
  const tags = Tags.length > 0 && (several ? { Tags } : { Tag: Tags[0] });
  return { ...rule, Filter: several ? { And: { ...others, ...tags } } : { ...others, ...tags } };
}

export const coversBucket = (rule: Rule): boolean => Object.keys(conditionsOf(rule)).length === 0;

/**
 * Whether the rule can delete wanted data. Orphaned delete markers hold no data, and incomplete uploads hold no
 * complete object.
 */
export function removesData({ Expiration, NoncurrentVersionExpiration }: Rule): boolean {
  return Boolean(Expiration?.Days ?? Expiration?.Date ?? NoncurrentVersionExpiration);
}
