import Link from 'next/link';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { type Column, rowLinkClass } from '@/components/ui/table/table';
import type { Job } from '@/lib/model/schemas/job';
import { JobProgress } from './job-progress';
import { jobDestination, jobResult, jobStateLabel, jobSubject } from './labels';
import { jobPath } from './queries';

/** The columns that the Jobs page and the tray share. */
export const jobColumns: Column<Job>[] = [
  {
    header: 'Job',
    className: 'min-w-0 flex-1',
    cell: (job) => (
      <Link href={jobPath(job)} prefetch={false} className={rowLinkClass}>
        <span className="grid min-w-0 grid-cols-1 py-0.5">
          <span className="text-[13px] font-medium">{jobResult(job)}</span>
          <bdi className="text-xs wrap-anywhere text-secondary">{jobSubject(job)}</bdi>
          {jobDestination(job) && (
            <span className="text-xs wrap-anywhere text-secondary">
              {job.undoOf ? ' back from ' : ' to '}
              <bdi>{jobDestination(job)}</bdi>
            </span>
          )}
        </span>
      </Link>
    ),
  },
  {
    header: 'State',
    className: 'w-1/3 gap-3 @max-lg:justify-end @4xl:w-1/4',
    cell: (job: Job): ReactNode => {
      if (job.state === 'running' && !job.error) return <JobProgress job={job} />;
      const { label, tone } = jobStateLabel(job);
      const { done, planned } = job.counts;
      return (
        <>
          <Badge tone={tone}>{label}</Badge>
          {job.startedAt && done < planned && (
            <span className="truncate text-xs text-muted @max-lg:hidden">{`${done.toLocaleString('en')} of ${planned.toLocaleString('en')} done`}</span>
          )}
        </>
      );
    },
  },
];
