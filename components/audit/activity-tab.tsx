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
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { describeEntry, secondLine } from './describe-entry';
import { actorLines } from './labels';
import { OutcomeBadge } from './outcome-badge';
import { auditQuery } from './queries';

function Activity({ entry }: { entry: AuditEntry }): ReactNode {
  const description = describeEntry(entry);
  const note = secondLine({ ...description, place: '' });
  return (
    <span title={note || undefined} className="grid min-w-0 grid-cols-1 gap-0.5 text-xs">
      <bdi className="truncate text-[13px] font-medium">{description.sentence}</bdi>
      <bdi className="line-clamp-2 wrap-anywhere text-secondary">
        {[...actorLines(entry), note].filter(Boolean).join(' · ')}
      </bdi>
      <span className="truncate text-muted">
        <Time value={entry.time} exact />
        {entry.address && ` from ${entry.address}`}
      </span>
    </span>
  );
}

const columns: Column<AuditEntry>[] = [
  { header: 'Newest first', className: 'min-w-0 flex-1', cell: (entry) => <Activity entry={entry} /> },
  {
    header: 'Outcome',
    className: 'justify-end',
    cell: (entry) => <OutcomeBadge outcome={describeEntry(entry).outcome} />,
  },
];

export function ActivityTab({ objectKey: key }: { objectKey: string }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const forbidden = whyNotAllowed('object:audit', key);
  const activity = useInfiniteQuery({ ...auditQuery(bucket, { key }), enabled: !forbidden });
  if (forbidden) return <AccessDenied reason={forbidden} />;
  return (
    <>
      <Table
        label="Activity"
        columns={columns}
        rows={activity.data ?? []}
        rowKey={({ seq }) => String(seq)}
        rowHeight={82}
        paging={activity}
        empty={
          <EmptyState icon={ScrollText} text="Nobody has changed or downloaded this file through Strata." />
        }
      />
      <StatusBar>
        <p className="mr-auto">Changes made with other S3 clients are not listed.</p>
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
