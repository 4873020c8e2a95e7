/** Each given value replaces the old one, null removes it, and the rest stay. */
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
  const show = (value: string | undefined): string =>
    value === undefined ? 'not set' : JSON.stringify(value);
  const own = (values: typeof before, name: string): string | undefined =>
    Object.hasOwn(values, name) ? values[name] : undefined;
  return [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter((name) => own(before, name) !== own(after, name))
    .map((name) => `${label}${name}: ${show(own(before, name))} → ${show(own(after, name))}`);
}
