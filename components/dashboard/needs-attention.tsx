import { useInfiniteQuery } from '@tanstack/react-query';
import { CalendarOff, ChevronRight, CircleAlert, type LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { BucketList } from '@/components/context/bucket-lists';
import { useMe } from '@/components/context/current-user';
import { placeLabel } from '@/components/context/key-label';
import { jobPath } from '@/components/jobs/queries';
import { Button } from '@/components/ui/button';
import { ErrorText } from '@/components/ui/error-view';
import { Item, Items } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { FindingItem } from '@/components/usage/finding-item';
import { findingLabels } from '@/components/usage/labels';
import type { Reply } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import type { BucketSummary, Finding } from '@/lib/model/schemas/usage';
import { AlertItem } from './alert-item';
import { alertsQuery } from './queries';

export type ConnectionScanState = Reply<'GET /connections/{connection}/scan'> & { connection: string };

/** Several items of one kind are folded under one line, so that they do not hide the other kinds. */
function Folded({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children: ReactNode[];
}): ReactNode {
  const [open, setOpen] = useState(false);
  if (children.length < 2) return children;
  return (
    <li>
      <button
        type="button"
        aria-expanded={open}
        className="group flex min-h-9 w-full items-center gap-3 px-3 py-1.5 text-left text-[13px] font-medium -outline-offset-2 hover:bg-sunken"
        onClick={() => setOpen(!open)}
      >
        <Icon className="text-muted" />
        <span className="mr-auto">{title}</span>
        <ChevronRight className="text-muted group-aria-expanded:rotate-90" />
      </button>
      {open && (
        <ul aria-label={title} className="max-h-80 divide-y overflow-y-auto border-t bg-sunken sm:pl-7">
          {children}
        </ul>
      )}
    </li>
  );
}

function Failure({
  title,
  error,
  children,
}: {
  title: string;
  error: Error;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="flex flex-wrap items-center justify-end gap-x-3 gap-y-2 py-2 pr-2 pl-3">
      <CircleAlert className="text-danger" />
      <div role="alert" className="min-w-0 grow basis-56 text-xs text-muted">
        <p className="text-[13px] leading-5 font-medium text-danger">{title}</p>
        <ErrorText error={error} />
      </div>
      <div className="flex gap-2">{children}</div>
    </li>
  );
}

const retry = (refetch: () => unknown): ReactNode => (
  <Button small onClick={() => void refetch()}>
    Try again
  </Button>
);

function findingGroups(summaries: BucketSummary[]): ReactNode[] {
  return (Object.keys(findingLabels) as Finding['kind'][]).flatMap((kind) => {
    const found = summaries
      .flatMap((bucket) =>
        bucket.findings.flatMap((finding) => (finding.kind === kind ? [{ bucket, finding }] : [])),
      )
      .sort((a, b) => b.finding.bytes - a.finding.bytes);
    if (found.length === 0) return [];
    const { icon, ofSeveral } = findingLabels[kind];
    const bytes = found.reduce((sum, { finding }) => sum + finding.bytes, 0);
    return (
      <Folded key={kind} icon={icon} title={ofSeveral(count(found.length, 'bucket'), bytes)}>
        {found.map(({ bucket, finding }) => (
          <FindingItem key={placeLabel(bucket)} bucket={bucket} prefix="" finding={finding} named />
        ))}
      </Folded>
    );
  });
}

interface NeedsAttentionProps {
  lists: BucketList[];
  scans: ConnectionScanState[];
  dashboard: { data?: { buckets: BucketSummary[] }; error: Error | null; refetch: () => unknown };
}

/** Alerts, failing connections, failed scans and findings, in that order. It is absent if there are none. */
export function NeedsAttention({ lists, scans, dashboard }: NeedsAttentionProps): ReactNode {
  const { admin } = useMe().access;
  const alerts = useInfiniteQuery(alertsQuery);
  const failedScans = scans.flatMap(({ connection, failed }) =>
    failed.map((scan) => ({ connection, ...scan })),
  );
  const items = [
    ...(alerts.data ?? []).map((alert) => <AlertItem key={alert.id} alert={alert} />),
    alerts.hasNextPage && (
      <li key="more" className="p-2">
        <Button small onClick={() => void alerts.fetchNextPage()}>
          Show more alerts
        </Button>
      </li>
    ),
    alerts.error && (
      <Failure key="alerts" title="The alerts could not be loaded" error={alerts.error}>
        {retry(alerts.refetch)}
      </Failure>
    ),
    ...lists.map(
      ({ connection: { id }, error, refetch }) =>
        error && (
          <Failure key={`list ${id}`} title={`The buckets on ${id} could not be listed`} error={error}>
            {retry(refetch)}
            {admin && (
              <LinkButton small href="/connections">
                Check the connection
              </LinkButton>
            )}
          </Failure>
        ),
    ),
    ...scans.map(
      ({ connection, schedule }) =>
        schedule?.stopped && (
          <Item
            key={`schedule ${connection}`}
            icon={CalendarOff}
            title={`The scan schedule of ${connection} has stopped`}
            note="The person who set it can no longer scan this connection. Choose a schedule again below."
          />
        ),
    ),
    failedScans.length > 0 && (
      <Folded
        key="scans"
        icon={CircleAlert}
        title={`${count(failedScans.length, 'bucket')} could not be scanned`}
      >
        {failedScans.map((scan) => (
          <Item
            key={scan.job}
            icon={CircleAlert}
            title={`${placeLabel(scan)} could not be scanned`}
            note={scan.error}
          >
            {admin && (
              <LinkButton small href={jobPath({ id: scan.job })}>
                Open the job
              </LinkButton>
            )}
          </Item>
        ))}
      </Folded>
    ),
    dashboard.error && (
      <Failure key="findings" title="Sizes and findings could not be loaded" error={dashboard.error}>
        {retry(dashboard.refetch)}
      </Failure>
    ),
    ...findingGroups(dashboard.data?.buckets ?? []),
  ].filter(Boolean);
  if (items.length === 0) return null;
  return (
    <section aria-labelledby="attention" className="grid grid-cols-1 gap-2.5">
      <h2 id="attention" className="eyebrow">
        Needs attention
      </h2>
      <Items label="Alerts and findings">{items}</Items>
    </section>
  );
}
