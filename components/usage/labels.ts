import type { Amount, Usage } from '@/lib/model/schemas/usage';

export function costText({
  monthlyCost,
  currency,
}: Pick<Usage, 'monthlyCost' | 'currency'>): string | undefined {
  if (monthlyCost === null) return undefined;
  const money = new Intl.NumberFormat('en', { style: 'currency', currency });
  const least = 10 ** -(money.resolvedOptions().maximumFractionDigits ?? 2);
  return monthlyCost > 0 && monthlyCost < least ? `< ${money.format(least)}` : money.format(monthlyCost);
}

/** Each age group, with its maximum age in calendar months. */
const ages = [
  ['This month', 0],
  ['Last month', 1],
  ['2 to 6 months', 6],
  ['7 to 12 months', 12],
  ['1 to 3 years', 36],
  ['Older', Infinity],
] as const;

export function byAge(byMonth: Usage['byMonth'], now: Date): [string, Amount][] {
  const monthsAgo = (month: string): number =>
    (now.getUTCFullYear() - Number(month.slice(0, 4))) * 12 + now.getUTCMonth() + 1 - Number(month.slice(5));
  return ages.flatMap(([label]): [string, Amount][] => {
    const amounts = Object.entries(byMonth).flatMap(([month, amount]) =>
      ages.find(([, most]) => monthsAgo(month) <= most)?.[0] === label ? [amount] : [],
    );
    const sum = (part: keyof Amount): number => amounts.reduce((total, amount) => total + amount[part], 0);
    return amounts.length > 0 ? [[label, { count: sum('count'), bytes: sum('bytes') }]] : [];
  });
}
