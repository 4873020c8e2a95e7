import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { jobStateLabel, jobSubject, jobTitle } from '@/components/jobs/labels';
import { activeJobsQuery, jobPath } from '@/components/jobs/queries';
import { shareKind, shareSubject, shareUse } from '@/components/shares/labels';
import { sharesKey } from '@/components/shares/queries';
import { Card } from '@/components/ui/layout/card';
import { Loaded, Skeleton } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import { keyPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { actionLabel } from '@/lib/model/audit-actions';
import { visibleText } from '@/lib/model/keys';
import { dashboardQuery } from './queries';

interface Line {
  href: string;
  title: string;
  note: ReactNode;
}

const maxLines = 6;

function Lines({ lines, empty }: { lines: Line[]; empty: string }): ReactNode {
  if (lines.length === 0) return <p className="text-[13px] text-muted">{empty}</p>;
  return (
    <ul className="-mx-2 -my-1">
      {lines.slice(0, maxLines).map(({ href, title, note }, index) => (
        <li key={index}>
          <Link href={href} prefetch={false} className="block rounded-sm px-2 py-1 hover:bg-hover">
            <bdi className="block truncate text-[13px]">{title}</bdi>
            <span className="block truncate text-xs text-muted">{note}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}

/** Short lists of running jobs, recent activity and live shares. */
export function SummaryCards(): ReactNode {
  const jobs = useQuery(activeJobsQuery);
  const dashboard = useQuery(dashboardQuery);
  const shares = useQuery({
    queryKey: [...sharesKey, 'glance'],
    queryFn: ({ signal }) => api('GET /shares', { query: { live: 'true', limit: 50 }, signal }),
  });
  // The cards appear together to avoid a layout shift.
  if (![jobs, dashboard, shares].every(({ isFetched }) => isFetched)) return <Skeleton />;
  return (
    <>
      <Card title="Running jobs">
        <Loaded query={jobs}>
          {(all) => (
            <Lines
              empty="No job is running."
              lines={all.map((job) => ({
                href: jobPath(job),
                title: `${jobTitle(job)}: ${jobSubject(job)}`,
                note: `${jobStateLabel(job).label}, ${job.counts.done.toLocaleString('en')} done`,
              }))}
            />
          )}
        </Loaded>
      </Card>
      <Card title="Recent activity">
        <Loaded query={dashboard}>
          {({ activity }) => (
            <Lines
              empty="There is no recent change to show."
              lines={activity.map(({ action, actor, time, connection = '', bucket = '', key = '' }) => ({
                href: bucket && action !== 'bucket.delete' ? keyPath({ connection, bucket }, key) : '/',
                title: `${actionLabel(action)}: ${bucket}/${visibleText(key)}`,
                note: (
                  <>
                    <Time value={time} />, <bdi>{visibleText(actor)}</bdi>
                  </>
                ),
              }))}
            />
          )}
        </Loaded>
      </Card>
      <Card title="Live shares">
        <Loaded query={shares}>
          {({ entries }) => (
            <Lines
              empty="No share is live."
              lines={entries.map((share) => ({
                href: `/shares?id=${share.id}`,
                title: `${shareKind(share)}: ${shareSubject(share)}`,
                note: (
                  <>
                    {shareUse(share)}, expires <Time value={share.expiresAt} />
                  </>
                ),
              }))}
            />
          )}
        </Loaded>
      </Card>
    </>
  );
}
