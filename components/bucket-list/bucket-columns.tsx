import { useQuery } from '@tanstack/react-query';
import { Archive, Globe, Lock } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { traitsQuery } from '@/components/context/bucket-lists';
import { versioningLabels } from '@/components/context/labels';
import { Badge } from '@/components/ui/badge';
import { changeText } from '@/components/ui/size';
import { sizeColumn, textColumn } from '@/components/ui/table/columns';
import { type Column, rowLinkClass } from '@/components/ui/table/table';
import { exactTime, Time } from '@/components/ui/time';
import { costText } from '@/components/usage/labels';
import { bucketPage, type BucketRef, folderPath } from '@/lib/client/address';
import { isUnreadable } from '@/lib/model/unreadable';
import type { BucketRow, SortField } from './bucket-rows';

/** Only the rows on screen are mounted, so storage is asked about those buckets alone. */
function Traits({ bucket }: { bucket: BucketRef }): ReactNode {
  const { data, error } = useQuery(traitsQuery(bucket));
  if (data?.missing) return <Badge tone="danger">Bucket not found</Badge>;
  if (!data?.traits) {
    const failure = data?.error ?? error?.message;
    return failure ? (
      <span title={failure} className="relative truncate text-[13px] text-muted">
        Could not be read
      </span>
    ) : (
      <span className="h-2.5 w-16 animate-pulse rounded-full bg-hover" />
    );
  }
  const { versioning, objectLock } = data.traits;
  const unknown = [isUnreadable(objectLock) && 'Lock', data.traits.public === 'unknown' && 'Access'].filter(
    Boolean,
  );
  return (
    <>
      {data.traits.public === 'yes' && (
        <Badge tone="danger" icon={Globe}>
          Public
        </Badge>
      )}
      {versioning === 'enabled' ? (
        <Badge tone="accent">{versioningLabels.enabled.label}</Badge>
      ) : (
        <span className="shrink-0 text-[13px] text-muted">{versioningLabels[versioning].label}</span>
      )}
      {objectLock === 'enabled' && <Badge icon={Lock}>Object lock</Badge>}
      {unknown.length > 0 && !isUnreadable(versioning) && (
        <span className="truncate text-xs text-muted">
          {unknown.length > 1 ? 'Lock and access' : unknown[0]} unknown
        </span>
      )}
    </>
  );
}

function Name({ row }: { row: BucketRow }): ReactNode {
  return (
    <Link href={folderPath(row)} prefetch={false} title={row.bucket} className={rowLinkClass}>
      <Archive className="text-accent @max-xl:hidden" />
      <span className="truncate font-medium">{row.bucket}</span>
    </Link>
  );
}

export type BucketColumn = Column<BucketRow> & { field?: SortField };

const stored: BucketColumn = {
  ...sizeColumn<BucketRow>('Stored', 'shrink-0', ({ summary }) => summary?.stored.bytes),
  field: 'stored',
};

/** On a phone, the connection and the badges go under the name. */
export const narrowColumns = (namesConnection: boolean): BucketColumn[] => [
  {
    header: 'Name',
    field: 'name',
    className: 'min-w-0 flex-1',
    cell: (row) => (
      <div className="grid min-w-0 grid-cols-1 gap-0.5">
        <Name row={row} />
        <div className="flex h-5 items-center gap-1.5 overflow-hidden">
          {namesConnection && (
            <span className="max-w-28 min-w-8 truncate text-[13px] text-secondary">{row.connection}</span>
          )}
          <Traits bucket={row} />
        </div>
      </div>
    ),
  },
  stored,
];

export const wideColumns = (namesConnection: boolean): BucketColumn[] => [
  { header: 'Name', field: 'name', className: 'min-w-0 flex-1', cell: (row) => <Name row={row} /> },
  ...(namesConnection
    ? [
        {
          ...textColumn<BucketRow>('Connection', 'w-28', (row) => row.connection),
          field: 'connection' as const,
        },
      ]
    : []),
  { header: 'Protection', className: 'w-64 gap-1.5', cell: (row) => <Traits bucket={row} /> },
  stored,
  {
    header: 'Growth',
    field: 'growth',
    className: 'w-20 justify-end text-secondary @max-5xl:hidden',
    cell: ({ summary }) =>
      summary?.growth && (
        <span title={`Since ${exactTime(summary.growth.since)}`} className="relative text-[13px]">
          {summary.growth.bytes === 0 ? 'None' : changeText(summary.growth.bytes)}
        </span>
      ),
  },
  {
    header: 'Monthly cost',
    field: 'cost',
    className: 'w-28 justify-end text-secondary @max-4xl:hidden',
    cell: ({ summary }) => <span className="text-[13px]">{summary && costText(summary)}</span>,
  },
  {
    header: 'Scanned',
    field: 'scanned',
    className: 'w-22 pl-3 @max-3xl:hidden',
    cell: (row) => (
      <Link
        href={bucketPage(row, 'usage')}
        prefetch={false}
        className="relative truncate py-1 text-[13px] text-muted hover:text-content hover:underline"
      >
        <span className="sr-only">Usage, scanned </span>
        {row.summary ? <Time value={row.summary.scannedAt} /> : 'Never'}
      </Link>
    ),
  },
];
