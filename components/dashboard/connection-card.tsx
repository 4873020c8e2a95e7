import { Ellipsis, List, Plus, Sparkles } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import type { BucketRow } from '@/components/bucket-list/bucket-rows';
import { useSampleBucket } from '@/components/bucket-list/use-sample-bucket';
import type { BucketList } from '@/components/context/bucket-lists';
import { useMe } from '@/components/context/current-user';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Menu, MenuItem } from '@/components/ui/overlay/menu';
import { Size } from '@/components/ui/size';
import { ConnectionScans } from '@/components/usage/connection-scans';
import { costText } from '@/components/usage/labels';
import { bucketListPath } from '@/lib/client/address';
import { whyForbidden } from '@/lib/model/access';
import { count } from '@/lib/model/count';
import type { BucketSummary } from '@/lib/model/schemas/usage';

function coverageText(
  { names, error }: BucketList,
  scanned: BucketSummary[] | undefined,
  running: number,
): string {
  if (!names) return error ? 'The buckets could not be listed.' : 'Listing the buckets…';
  if (running > 0) return `Scanning: ${count(running, 'bucket')} left.`;
  if (names.length === 0) return 'No buckets yet.';
  if (!scanned) return 'Sizes have not been loaded yet.';
  if (scanned.length === 0) return 'Sizes appear after the first scan.';
  if (scanned.some(({ partial }) => partial)) return 'The totals cover only the folders that you can list.';
  return scanned.length < names.length
    ? `The totals cover ${scanned.length.toLocaleString('en')} of ${count(names.length, 'bucket')}.`
    : 'Every bucket has been scanned.';
}

function Figure({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <dt className="text-xs text-muted">{name}</dt>
      <dd className="text-lg font-semibold tracking-tight">{children}</dd>
    </div>
  );
}

interface ConnectionCardProps {
  list: BucketList;
  /** Undefined until the sizes have loaded. */
  rows: BucketRow[] | undefined;
  runningScans: number;
  onCreateBucket: () => void;
}

/** The totals of one connection, and the actions on all its buckets. */
export function ConnectionCard({ list, rows, runningScans, onCreateBucket }: ConnectionCardProps): ReactNode {
  const { id, providerLabel, readOnly } = list.connection;
  const router = useRouter();
  const sample = useSampleBucket(list.connection);
  const scanned = (rows ?? []).flatMap(({ connection, summary }) =>
    connection === id && summary ? [summary] : [],
  );
  const sum = (amountOf: (summary: BucketSummary) => number): number =>
    scanned.reduce((total, summary) => total + amountOf(summary), 0);
  // A sum that leaves out buckets without a price would be too low, so it is not shown.
  const priced = scanned.every(({ monthlyCost }) => monthlyCost !== null) ? scanned[0] : undefined;
  return (
    <section aria-label={id} className="flex min-w-0 flex-col gap-2 rounded-md border p-3.5">
      <div className="flex items-center gap-2">
        <h3 className="truncate font-semibold tracking-tight">{id}</h3>
        <span className="mr-auto min-w-0 shrink-[4] truncate text-xs text-muted">{providerLabel}</span>
        {readOnly && <Badge tone="notice">Read-only</Badge>}
        {list.error && <Badge tone="danger">Unavailable</Badge>}
        <Menu
          trigger={
            <Button
              tone="quiet"
              small
              icon={Ellipsis}
              label={`Actions on ${id}`}
              pending={sample.pending}
              className="-my-1 -mr-1.5"
            />
          }
        >
          <MenuItem icon={List} onSelect={() => router.push(bucketListPath(id), { scroll: false })}>
            Show its buckets
          </MenuItem>
          <MenuItem
            icon={Plus}
            blockedBy={whyForbidden(useMe().access, 'bucket:create', { connection: id })}
            onSelect={onCreateBucket}
          >
            Create bucket
          </MenuItem>
          <MenuItem icon={Sparkles} blockedBy={sample.blockedBy} onSelect={sample.add}>
            Add sample bucket
          </MenuItem>
        </Menu>
      </div>
      <dl className="flex flex-wrap gap-x-6 gap-y-1">
        <Figure name="Buckets">{list.names?.length.toLocaleString('en') ?? '–'}</Figure>
        {scanned.length > 0 && (
          <Figure name="Stored">
            <Size bytes={sum(({ stored }) => stored.bytes)} />
          </Figure>
        )}
        {priced && (
          <Figure name="Monthly cost">
            {costText({ ...priced, monthlyCost: sum(({ monthlyCost }) => monthlyCost ?? 0) })}
          </Figure>
        )}
      </dl>
      <p role="status" className="mb-auto text-xs text-muted">
        {coverageText(list, rows && scanned, runningScans)}
      </p>
      <ConnectionScans connection={id} />
    </section>
  );
}
