import { CircleDashed, Globe, History, Layers, type LucideIcon, Tag } from 'lucide-react';
import { sizeText } from '@/components/ui/size';
import { count } from '@/lib/model/count';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { Amount, Finding, Usage } from '@/lib/model/schemas/usage';
import type { SettingName } from '@/lib/model/settings/names';

interface FindingLabel {
  icon: LucideIcon;
  title: (finding: Finding) => string;
  /** The heading of this finding in several buckets. */
  ofSeveral: (buckets: string, bytes: number) => string;
  why: string;
  purge?: RequestOf<'purge'>['what'];
  setting?: [name: SettingName, label: string];
}

/** The most urgent kind comes first. */
export const findingLabels: Record<Finding['kind'], FindingLabel> = {
  public: {
    icon: Globe,
    title: () => 'The bucket is public',
    ofSeveral: (buckets) => `${buckets} are public`,
    why: 'Its policy or its ACL gives access to anyone, without credentials.',
    setting: ['public-access-block', 'Block public access'],
  },
  'versioning-off': {
    icon: History,
    title: () => 'Versioning is not enabled',
    ofSeveral: (buckets) => `${buckets} do not have versioning enabled`,
    why: 'Overwrites and deletes in this bucket are permanent.',
    setting: ['versioning', 'Enable versioning'],
  },
  'old-versions': {
    icon: Layers,
    title: (found) => `${count(found.count, 'old version')}, ${sizeText(found.bytes)}`,
    ofSeveral: (buckets, bytes) =>
      `${buckets} keep ${sizeText(bytes)} of old versions without a lifecycle rule`,
    why: 'No lifecycle rule covers all old versions, so they keep growing. Rewind needs them to restore files.',
    purge: 'noncurrent',
    setting: ['lifecycle', 'Add a lifecycle rule'],
  },
  'abandoned-uploads': {
    icon: CircleDashed,
    title: (found) => `${count(found.count, 'abandoned upload')}, ${sizeText(found.bytes)}`,
    ofSeveral: (buckets, bytes) => `${buckets} have ${sizeText(bytes)} of abandoned uploads`,
    why: 'These uploads were started more than a day ago and never finished. Their parts use storage space.',
    purge: 'uploads',
  },
  'lone-markers': {
    icon: Tag,
    title: (found) => count(found.count, 'orphaned delete marker'),
    ofSeveral: (buckets) => `${buckets} have orphaned delete markers`,
    why: 'These markers have no versions left under them, and they make listings slower.',
    purge: 'markers',
  },
};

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
  ['2 to 6 months ago', 6],
  ['7 to 12 months ago', 12],
  ['1 to 3 years ago', 36],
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
