import type { BucketList } from '@/components/context/bucket-lists';
import type { BucketRef } from '@/lib/client/address';
import type { BucketTraits } from '@/lib/model/schemas/bucket';
import type { BucketSummary } from '@/lib/model/schemas/usage';

/** A bucket has a summary once it has been scanned. */
export type BucketRow = BucketRef & { summary?: BucketSummary };

export function bucketRows(lists: BucketList[], summaries: BucketSummary[] = []): BucketRow[] {
  const byPlace = new Map(summaries.map((summary) => [`${summary.connection}/${summary.bucket}`, summary]));
  return lists.flatMap(({ connection: { id }, names = [] }) =>
    names.map((bucket) => ({ connection: id, bucket, summary: byPlace.get(`${id}/${bucket}`) })),
  );
}

/** What each order compares. A row without a value comes last in both directions. */
const sortValues = {
  name: ({ bucket }) => bucket,
  connection: ({ connection }) => connection,
  stored: ({ summary }) => summary?.stored.bytes,
  growth: ({ summary }) => summary?.growth?.bytes,
  cost: ({ summary }) => summary?.monthlyCost ?? undefined,
  scanned: ({ summary }) => summary?.scannedAt,
} satisfies Record<string, (row: BucketRow) => string | number | undefined>;

export type SortField = keyof typeof sortValues;

export interface BucketOrder {
  field: SortField;
  descending: boolean;
}

/** In the address, a leading minus means descending. */
export function parseOrder(text: string | null): BucketOrder {
  const field = (Object.keys(sortValues) as SortField[]).find((name) => name === text?.replace(/^-/, ''));
  return { field: field ?? 'name', descending: field !== undefined && text !== field };
}

export const hasValues = (rows: BucketRow[], field: SortField): boolean =>
  rows.some((row) => sortValues[field](row) !== undefined);

export function sortedRows(rows: BucketRow[], { field, descending }: BucketOrder): BucketRow[] {
  const compare = <Value extends string | number>(a: Value, b: Value): number =>
    Number(a > b) - Number(a < b);
  return rows.toSorted((a, b) => {
    const [first, second] = [sortValues[field](a), sortValues[field](b)];
    const order =
      first === undefined || second === undefined
        ? Number(first === undefined) - Number(second === undefined)
        : compare(first, second) * (descending ? -1 : 1);
    return order || compare(a.bucket, b.bucket);
  });
}

export const traitFilters = {
  versioned: { label: 'Versioned', matches: ({ versioning }) => versioning === 'enabled' },
  unversioned: {
    label: 'Not versioned',
    matches: ({ versioning }) => ['off', 'suspended', 'unsupported'].includes(versioning),
  },
  locked: { label: 'Object lock', matches: ({ objectLock }) => objectLock === 'enabled' },
  public: { label: 'Public', matches: (traits) => traits.public === 'yes' },
} satisfies Record<string, { label: string; matches: (traits: BucketTraits) => boolean }>;
