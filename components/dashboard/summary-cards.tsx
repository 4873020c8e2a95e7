import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { describeEntry } from '@/components/audit/describe-entry';
import { actorLabel } from '@/components/audit/labels';
import { placeLabel } from '@/components/context/key-label';
import { jobStateLabel, jobSubject, jobTitle } from '@/components/jobs/labels';
import { activeJobsQuery, jobPath } from '@/components/jobs/queries';
import { shareKind, shareUse } from '@/components/shares/labels';
import { sharesKey } from '@/components/shares/queries';
import { ErrorView } from '@/components/ui/error-view';
import { Card } from '@/components/ui/layout/card';
import { Time } from '@/components/ui/time';
import { keyPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { dashboardQuery } from './queries';

interface Line {
  href: string;
  title: string;
  note: ReactNode;
}

const maxLines = 6;

/** A short list. It is absent while it has nothing to show. */
function ListCard({
  title,
  error,
  lines = [],
}: {
  title: string;
  error: Error | null;
  lines?: Line[];
}): ReactNode {
  if (lines.length === 0 && !error) return null;
  return (
    <Card title={title}>
      {error && <ErrorView error={error} />}
      <ul className="-mx-2 -my-1 empty:hidden">
        {lines.slice(0, maxLines).map(({ href, title: line, note }, index) => (
          <li key={index}>
            <Link href={href} prefetch={false} className="block rounded-sm px-2 py-1 hover:bg-hover">
              <bdi className="block truncate text-[13px]">{line}</bdi>
              <span className="block truncate text-xs text-muted">{note}</span>
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}

/** Short lists of running jobs, recent activity and active shares. */
export function SummaryCards(): ReactNode {
  const jobs = useQuery(activeJobsQuery);
  const dashboard = useQuery(dashboardQuery);
  const shares = useQuery({
    queryKey: [...sharesKey, 'glance'],
    queryFn: ({ signal }) => api('GET /shares', { query: { live: 'true', limit: 50 }, signal }),
  });
  // The cards appear together to avoid a layout shift.
  if (![jobs, dashboard, shares].every(({ isFetched }) => isFetched)) return null;
  return (
    <div className="grid grid-cols-[repeat(auto-fit,minmax(min(19rem,100%),1fr))] gap-3 empty:hidden">
      <ListCard
        title="Running jobs"
        error={jobs.error}
        lines={jobs.data?.map((job) => ({
          href: jobPath(job),
          title: `${jobTitle(job)}: ${jobSubject(job)}`,
          note: `${jobStateLabel(job).label}, ${job.counts.done.toLocaleString('en')} done`,
        }))}
      />
      <ListCard
        title="Recent activity"
        error={null}
        lines={dashboard.data?.activity.map((entry) => {
          const { action, time, connection = '', bucket = '', key = '' } = entry;
          const { sentence, place } = describeEntry(entry);
          return {
            href: bucket && action !== 'bucket.delete' ? keyPath({ connection, bucket }, key) : '/',
            title: sentence,
            note: (
              <>
                <Time value={time} /> · <bdi>{actorLabel(entry)}</bdi> · <bdi>{place}</bdi>
              </>
            ),
          };
        })}
      />
      <ListCard
        title="Active shares"
        error={shares.error}
        lines={shares.data?.entries.map((share) => ({
          href: `/shares?id=${share.id}`,
          title: `${shareKind(share)}: ${placeLabel({ ...share, prefix: share.path })}`,
          note: (
            <>
              {shareUse(share)}, expires <Time value={share.expiresAt} />
            </>
          ),
        }))}
      />
    </div>
  );
}
