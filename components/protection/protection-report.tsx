'use client';

import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { FileDown, LockOpen, ShieldCheck } from 'lucide-react';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { BucketShell } from '@/components/context/bucket-shell';
import { retentionModeLabels, whyNoLock } from '@/components/context/labels';
import { bucketQuery, contentsKey } from '@/components/context/queries';
import { startDownload } from '@/components/downloads/start-download';
import { Badge, type BadgeTone } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { CheckField } from '@/components/ui/form/fields';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { sizeColumn } from '@/components/ui/table/columns';
import { useAutoPaging } from '@/components/ui/table/paging';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { bucketPage, type BucketRef, folderPath } from '@/lib/client/address';
import { api, apiUrl } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import { lapsingDays, type ProtectionStatus, protectionStatuses } from '@/lib/model/objects/lock';
import type { ProtectionRow } from '@/lib/model/schemas/protection';

const statusLabels: Record<ProtectionStatus, { label: string; tone: BadgeTone }> = {
  held: { label: 'Held', tone: 'accent' },
  retained: { label: 'Retained', tone: 'accent' },
  lapsing: { label: `Expires within ${lapsingDays} days`, tone: 'notice' },
  unprotected: { label: 'Unprotected', tone: 'neutral' },
  unknown: { label: 'Unknown', tone: 'danger' },
};

/** The number of pages that load automatically. Each version costs two requests to storage. */
const initialPages = 10;

const columnsFor = (bucket: BucketRef): Column<ProtectionRow>[] => [
  {
    header: 'Key',
    className: 'min-w-0 flex-1',
    cell: ({ key, versionId, latest }) => (
      <Link
        href={folderPath(bucket, { prefix: parentOf(key), key, version: versionId, tab: 'protection' })}
        prefetch={false}
        className={rowLinkClass}
      >
        <bdi className="truncate whitespace-pre">{visibleText(key)}</bdi>
        {!latest && <Badge>Old version</Badge>}
      </Link>
    ),
  },
  {
    header: 'Status',
    className: 'w-40',
    cell: ({ status }) => <Badge tone={statusLabels[status].tone}>{statusLabels[status].label}</Badge>,
  },
  {
    header: 'Retention',
    className: 'w-72 text-secondary @max-3xl:hidden',
    cell: ({ retention, eventHold }) =>
      eventHold ? (
        <span className="text-[13px]">Event hold, no end date</span>
      ) : (
        retention && (
          <span className="text-[13px]">
            {retentionModeLabels[retention.mode]}, <Time value={retention.until} exact />
          </span>
        )
      ),
  },
  sizeColumn('Size', '@max-md:hidden', ({ size }) => size),
];

function Report({ bucket, prefix }: { bucket: BucketRef; prefix: string }): ReactNode {
  const [allVersions, setAllVersions] = useState(true);
  const [only, setOnly] = useState<ProtectionStatus>();
  const query = { prefix, allVersions: allVersions ? 'true' : 'false' } as const;
  const report = useInfiniteQuery({
    queryKey: [...contentsKey(bucket), 'protection', query],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/protection', {
        params: bucket,
        query: { ...query, cursor },
        signal,
      }),
    gcTime: 0,
    ...paged,
  });
  const { data, hasNextPage } = report;
  useAutoPaging(report, (data?.pages.length ?? 0) < initialPages);
  const rows = data ? joinPages(data) : [];
  const having = (status: ProtectionStatus): ProtectionRow[] => rows.filter((row) => row.status === status);
  const hasRetention = rows.some(({ retention, eventHold }) => retention ?? eventHold);
  const csv = apiUrl('GET /connections/{connection}/buckets/{bucket}/protection/export', {
    params: bucket,
    query,
  });
  return (
    <>
      <Toolbar>
        {protectionStatuses
          .filter((status) => status !== 'unknown' || having(status).length > 0)
          .map((status) => (
            <Button
              key={status}
              small
              tone={status === only ? 'primary' : 'plain'}
              aria-pressed={status === only}
              onClick={() => setOnly(status === only ? undefined : status)}
            >
              {`${statusLabels[status].label}: ${data ? having(status).length.toLocaleString('en') : '…'}`}
            </Button>
          ))}
        <div className="ml-auto flex items-center gap-4">
          <CheckField label="Include old versions" checked={allVersions} onChange={setAllVersions} />
          <Button small icon={FileDown} onClick={() => startDownload(csv)}>
            Export CSV
          </Button>
        </div>
      </Toolbar>
      <Table
        label="Protection"
        columns={columnsFor(bucket).filter(({ header }) => header !== 'Retention' || hasRetention)}
        rows={only ? having(only) : rows}
        rowKey={({ key, versionId }) => `${versionId} ${key}`}
        paging={report}
        empty={
          only ? (
            <EmptyState icon={ShieldCheck} text="No version here has this status.">
              <Button onClick={() => setOnly(undefined)}>Show all</Button>
            </EmptyState>
          ) : (
            <EmptyState icon={ShieldCheck} text="There are no files here.">
              <LinkButton href={folderPath(bucket, { prefix })}>Back to the files</LinkButton>
            </EmptyState>
          )
        }
      />
      <StatusBar>
        <span role="status">
          {data && `${count(rows.length, 'version')} in `}
          <bdi>{data && (visibleText(prefix) || 'the whole bucket')}</bdi>
          {hasNextPage && ' so far. Scroll for more, or export the CSV for all of them.'}
        </span>
      </StatusBar>
    </>
  );
}

export function ProtectionReport({ bucket }: { bucket: BucketRef }): ReactNode {
  const prefix = useSearchParams().get('prefix') ?? '';
  const details = useQuery(bucketQuery(bucket));
  return (
    <BucketShell bucket={bucket} prefix={prefix} current="protection" title="Protection" needs="object:read">
      <Loaded query={details}>
        {(loaded) =>
          whyNoLock(loaded) ? (
            <EmptyState icon={LockOpen} text={whyNoLock(loaded)}>
              {loaded.objectLock === 'off' && (
                <LinkButton href={bucketPage(bucket, 'settings', { name: 'object-lock' })}>
                  Open the object lock setting
                </LinkButton>
              )}
            </EmptyState>
          ) : (
            <Report bucket={bucket} prefix={prefix} />
          )
        }
      </Loaded>
    </BucketShell>
  );
}
