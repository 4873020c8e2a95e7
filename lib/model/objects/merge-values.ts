/** Each given value replaces the old one, null removes it, and other values stay. */
export function merged<Values extends Record<string, string | undefined>>(
  before: Values,
  change: Record<string, string | null | undefined> = {},
): Values {
  const pairs = Object.entries({
    ...before,
    ...Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined)),
  });
  return Object.fromEntries(pairs.filter(([, value]) => value !== null && value !== undefined)) as Values;
}

/** What differs, in words. */
export function differences(
  before: Record<string, string | undefined>,
  after: Record<string, string | undefined>,
  label = '',
): string[] {
  const show = (value: string | null | undefined): string =>
    typeof value === 'string' ? JSON.stringify(value) : 'not set';
  return Object.entries(changeFrom(before, after) ?? {}).map(
    ([name, value]) => `${label}${name}: ${show(before[name])} → ${show(value)}`,
  );
}

/** The change that `merged` needs to turn one into the other. Undefined where they are the same. */
export function changeFrom(
  before: Record<string, string | undefined>,
  after: Record<string, string | undefined>,
): Record<string, string | null> | undefined {
  const [old, wanted] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  const names = [...new Set([...old.keys(), ...wanted.keys()])].filter(
    (name) => old.get(name) !== wanted.get(name),
  );
  return names.length > 0
    ? Object.fromEntries(names.map((name) => [name, wanted.get(name) ?? null]))
    : undefined;
}
