import { canonicalPolicy } from './canonical-policy';
import { conditionsOf } from './lifecycle-rule';
import type { SettingName, SettingValue } from './names';
import type { Rule } from './shapes';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const isNothing = (value: unknown): boolean =>
  value === undefined || value === null || value === false || (Array.isArray(value) && value.length === 0);

function sameLeaf(field: string, wanted: unknown, kept: unknown): boolean {
  if (field.endsWith('Date')) return Date.parse(String(wanted)) === Date.parse(String(kept));
  return String(wanted) === String(kept ?? '') || field.endsWith('DisplayName');
}

/**
 * The fields of `wanted` that are missing or different in `kept`. Servers reorder lists, unwrap lists of one item,
 * add defaults and omit false values, and none of that counts as a difference.
 */
function notKept(wanted: unknown, kept: unknown, path = ''): string[] {
  if (isNothing(wanted)) return isNothing(kept) || kept === 'false' ? [] : [path];
  if (Array.isArray(wanted) || Array.isArray(kept)) {
    const [items, candidates] = [[wanted].flat(), [kept ?? []].flat()];
    if (candidates.length > items.length) return [path];
    return items.flatMap((item: unknown) => {
      const misses = candidates.map((candidate: unknown) => notKept(item, candidate, path));
      return misses.sort((a, b) => a.length - b.length)[0] ?? [path];
    });
  }
  if (!isRecord(wanted)) return sameLeaf(path, wanted, kept) ? [] : [path];
  return Object.entries(wanted).flatMap(([field, value]) =>
    notKept(value, isRecord(kept) ? kept[field] : undefined, path ? `${path}.${field}` : field),
  );
}

/** The fields of a saved setting that storage's copy lacks or has changed. Null stands for a setting that is not set. */
export function lostFields(
  name: SettingName,
  wanted: SettingValue | null,
  kept: SettingValue | null,
): string[] {
  const comparable = (value: SettingValue | null): SettingValue =>
    value && name === 'policy' ? canonicalPolicy(value) : (value ?? {});
  // Ceph shows a public access block that is not set as four switches that are off.
  return [...new Set(wanted ? notKept(comparable(wanted), comparable(kept)) : notKept(comparable(kept), {}))];
}

/** Whether two values of a setting differ only in how they are written. */
export function isEquivalent(name: SettingName, a: SettingValue | null, b: SettingValue | null): boolean {
  // Amazon S3 adds this field to every lifecycle, so it counts only where both values have it.
  const hasSizes = a?.TransitionDefaultMinimumObjectSize && b?.TransitionDefaultMinimumObjectSize;
  const [first = null, second = null] = [a, b].map(
    (value) =>
      value && {
        ...value,
        ...(name === 'lifecycle' && !hasSizes && { TransitionDefaultMinimumObjectSize: undefined }),
        // The first CORS rule that matches applies, so their order counts.
        ...(name === 'cors' && { CORSRules: Object.fromEntries([value.CORSRules].flat().entries()) }),
      },
  );
  return lostFields(name, first, second).length === 0 && lostFields(name, second, first).length === 0;
}

/** Where two lifecycle rules would act differently. An addition counts as much as a loss. */
export function ruleDifferences(a: Rule, b: Rule): string[] {
  const [first, second] = [a, b].map(({ Prefix, Filter, ...rest }) => ({
    ...rest,
    Filter: conditionsOf({ Status: rest.Status, Prefix, Filter }),
  }));
  return [...new Set([...notKept(first, second), ...notKept(second, first)])];
}

/** The rules that would begin to act, or to act otherwise. */
export function newlyActive(before: Rule[], after: Rule[]): Rule[] {
  const named = new Map(before.map((rule) => [rule.ID, rule]));
  return after.filter((rule) => {
    const old = named.get(rule.ID);
    return rule.Status === 'Enabled' && (!old || ruleDifferences(rule, old).length > 0);
  });
}
