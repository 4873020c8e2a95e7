import { contains, parseNetwork } from '../connections/networks';
import type { PolicyCondition } from './parse-policy';
import { matchesPattern, type ValuesOf } from './pattern';
import { all, any, negateIf, type Truth } from './truth';

interface Comparison {
  test(wanted: string, actual: string, variables?: ValuesOf): Truth;
  accepts?(wanted: string): boolean;
  negated?: boolean;
}

const toNumber = (text: string): number => (/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : NaN);
const isBoolean = (text: string): boolean => /^(true|false)$/i.test(text);

function toTime(text: string): number {
  if (/^\d+$/.test(text)) return Number(text) * 1000;
  if (!/^\d{4}-\d\d/.test(text)) return NaN;
  // Without a zone, Date.parse would use the machine's.
  return Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
}

function textual(wildcards: boolean, ignoreCase = false): Comparison {
  return {
    test: (wanted, actual, variables) => matchesPattern(wanted, actual, { wildcards, ignoreCase, variables }),
  };
}

function withOpposite(name: string, opposite: string, comparison: Comparison): [string, Comparison][] {
  return [
    [name, comparison],
    [opposite, { ...comparison, negated: true }],
  ];
}

function ordered(family: string, read: (text: string) => number): [string, Comparison][] {
  const by = (holds: (difference: number) => boolean): Comparison => ({
    test: (wanted, actual) => holds(read(actual) - read(wanted)),
    accepts: (wanted) => !Number.isNaN(read(wanted)),
  });
  const equal = by((difference) => difference === 0);
  return [
    ...withOpposite(`${family}Equals`, `${family}NotEquals`, equal),
    [`${family}LessThan`, by((difference) => difference < 0)],
    [`${family}LessThanEquals`, by((difference) => difference <= 0)],
    [`${family}GreaterThan`, by((difference) => difference > 0)],
    [`${family}GreaterThanEquals`, by((difference) => difference >= 0)],
  ];
}

const comparisons = new Map<string, Comparison>([
  ...withOpposite('StringEquals', 'StringNotEquals', textual(false)),
  ...withOpposite('StringEqualsIgnoreCase', 'StringNotEqualsIgnoreCase', textual(false, true)),
  ...withOpposite('StringLike', 'StringNotLike', textual(true)),
  ...withOpposite('ArnEquals', 'ArnNotEquals', textual(true)),
  ...withOpposite('ArnLike', 'ArnNotLike', textual(true)),
  ...withOpposite('IpAddress', 'NotIpAddress', {
    test(wanted, actual) {
      const [network, address] = [parseNetwork(wanted), parseNetwork(actual)?.address];
      return !!network && !!address && contains(network, address);
    },
    accepts: (wanted) => !!parseNetwork(wanted),
  }),
  ...ordered('Numeric', toNumber),
  ...ordered('Date', toTime),
  ['Bool', { ...textual(false, true), accepts: isBoolean }],
  ['Null', { ...textual(false, true), accepts: isBoolean }],
]);

function readOperator(operator: string): { set?: string; name: string; ifExists: boolean } {
  const [, set, name = '', ifExists] =
    /^(?:(ForAllValues|ForAnyValue):)?(.*?)(IfExists)?$/.exec(operator) ?? [];
  return { set, name, ifExists: !!ifExists };
}

/** Why no request could be tested against this condition, if that is so. */
export function whyUnreadable({ operator, key, values }: PolicyCondition): string | undefined {
  const { name } = readOperator(operator);
  const comparison = comparisons.get(name);
  if (!comparison || (name === 'Null' && operator !== name)) return `The operator ${operator} is not known.`;
  const bad = values.find((value) => comparison.accepts?.(value) === false);
  return bad === undefined ? undefined : `${operator} cannot compare ${key} with "${bad}".`;
}

export function conditionHolds(condition: PolicyCondition, valuesOf: ValuesOf, variables?: ValuesOf): Truth {
  const { set, name, ifExists } = readOperator(condition.operator);
  const comparison = comparisons.get(name);
  const reason = whyUnreadable(condition);
  if (reason || !comparison) return { unknown: reason ?? '' };
  const actuals = valuesOf(condition.key.toLowerCase());
  if (!actuals) return { unknown: `The value of ${condition.key} is not known.` };

  const { test, negated = false } = comparison;
  const fits = (actual: string): Truth =>
    negateIf(negated, any(condition.values.map((wanted) => test(wanted, actual, variables))));
  if (name === 'Null') return fits(String(actuals.length === 0));
  if (actuals.length === 0 && ifExists) return true;
  // So an absent key fails a plain operator and passes a negated one, as on AWS.
  const needsAll = set ? set === 'ForAllValues' : negated;
  return (needsAll ? all : any)(actuals.map(fits));
}
