import type { AdminSettings } from '../schemas/admin-settings';
import type { BucketDetails } from '../schemas/bucket';
import type { Amount, Finding, Tally } from '../schemas/usage';
import { none } from './tally';

/** The bucket settings that findings depend on. */
export interface Facts {
  versioning: BucketDetails['versioning'];
  /** The prefixes whose old versions a lifecycle rule expires. Null where storage will not say. */
  expiring: string[] | null;
  isPublic: boolean;
  uploadsListed: boolean;
}

interface Viewer {
  mayPurge: boolean;
  seesSettings: boolean;
}

export function findingsOf(
  prefix: string,
  tally: Tally,
  abandoned: Amount,
  facts: Facts,
  { mayPurge, seesSettings }: Viewer,
): Finding[] {
  const unruled = facts.expiring?.every((ruled) => !prefix.startsWith(ruled));
  const candidates: [boolean | undefined, Finding][] = [
    [seesSettings && facts.isPublic, { kind: 'public', ...none() }],
    [seesSettings && ['off', 'suspended'].includes(facts.versioning), { kind: 'versioning-off', ...none() }],
    [mayPurge && unruled && tally.noncurrent.count > 0, { kind: 'old-versions', ...tally.noncurrent }],
    [mayPurge && abandoned.count > 0, { kind: 'abandoned-uploads', ...abandoned }],
    [mayPurge && tally.loneMarkers.count > 0, { kind: 'lone-markers', ...tally.loneMarkers }],
  ];
  return candidates.flatMap(([found, finding]) => (found ? [finding] : []));
}

/** For storage alone. Null unless every class that holds something has a price. */
export function monthlyCost(
  prices: AdminSettings['prices'],
  connection: string,
  { byClass }: Tally,
  uploads: Amount,
): number | null {
  const own = prices.filter((price) => price.connection === connection);
  const priceOf = (name: string): number =>
    (
      own.find(({ storageClass }) => storageClass === name) ??
      own.find(({ storageClass }) => storageClass === '')
    )?.perGiBMonth ?? NaN;
  const held = [...Object.entries(byClass), ['STANDARD', uploads] as const].filter(
    ([, { bytes }]) => bytes > 0,
  );
  const cost = held.reduce((sum, [name, { bytes }]) => sum + (priceOf(name) * bytes) / 2 ** 30, 0);
  return own.length === 0 || Number.isNaN(cost) ? null : cost;
}
