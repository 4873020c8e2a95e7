import { useInfiniteQuery } from '@tanstack/react-query';
import { ScrollText } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { AccessDenied } from '@/components/context/access-denied';
import { useOpenBucket } from '@/components/context/open-bucket';
import { EmptyState } from '@/components/ui/empty-state';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { type Column, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { actionLabel } from '@/lib/model/audit-actions';
import { visibleText } from '@/lib/model/keys';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { OutcomeBadge } from './outcome-badge';
import { activityQuery } from './queries';

const columns: Column<AuditEntry>[] = [
  {
    header: 'Newest first',
    className: 'min-w-0 flex-1',
    cell: ({ action, actor, time, versionId, address, detail }) => (
      <span title={detail && visibleText(detail)} className="grid min-w-0 gap-0.5">
        <span className="truncate text-[13px]">
          <span className="font-medium">{actionLabel(action)}</span>{' '}
          <span className="text-secondary">
            by <bdi>{visibleText(actor)}</bdi>
          </span>
        </span>
        <span className="truncate text-xs text-muted">
          <Time value={time} exact />
          {address && ` from ${address}`}
          {versionId && (
            <span className="ml-2 font-mono">
              {visibleText(versionId.length > 9 ? `…${versionId.slice(-8)}` : versionId)}
            </span>
          )}
        </span>
      </span>
    ),
  },
  { header: 'Outcome', className: 'justify-end', cell: ({ outcome }) => <OutcomeBadge outcome={outcome} /> },
];

export function ActivityTab({ objectKey: key }: { objectKey: string }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const forbidden = whyNotAllowed('object:audit', key);
  const activity = useInfiniteQuery({ ...activityQuery(bucket, key), enabled: !forbidden });
  if (forbidden) return <AccessDenied reason={forbidden} />;
  return (
    <>
      <Table
        label="Activity"
        columns={columns}
        rows={activity.data ?? []}
        rowKey={({ seq }) => String(seq)}
        rowHeight={58}
        paging={activity}
        empty={<EmptyState icon={ScrollText} text="Nobody has changed or downloaded this through Strata." />}
      />
      <StatusBar>
        <p className="mr-auto">What other tools do in storage is not seen here.</p>
        {!whyNotAllowed('console:manage', key) && (
          <Link
            href={`/audit?${new URLSearchParams({ ...bucket, key }).toString()}`}
            prefetch={false}
            className="shrink-0 text-accent hover:underline"
          >
            Open in the audit log
          </Link>
        )}
      </StatusBar>
    </>
  );
}
