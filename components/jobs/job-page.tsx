'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import Link from 'next/link';
import { type ReactNode, useEffect, useRef } from 'react';
import { forgetBucket } from '@/components/context/forget-bucket';
import { retentionModeLabels } from '@/components/context/labels';
import { Badge } from '@/components/ui/badge';
import { Fact, Facts } from '@/components/ui/layout/facts';
import { PageHeader } from '@/components/ui/layout/page-header';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Size } from '@/components/ui/size';
import { durationText, Time } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { count } from '@/lib/model/count';
import { destinationOf, isTask, retentionOf, rootOf } from '@/lib/model/job-scope';
import { parentOf } from '@/lib/model/keys';
import type { Job } from '@/lib/model/schemas/job';
import { JobControls } from './job-controls';
import { JobProgress } from './job-progress';
import { JobRows } from './job-rows';
import { jobActionLabels, jobDestination, jobStateLabel, jobSubject, jobTitle, taskLabels } from './labels';
import { AffectedShares, PurgeSettings } from './purge-summary';
import { jobPath, jobQuery } from './queries';

const linkClass = 'rounded-sm underline decoration-stroke-field underline-offset-3 hover:decoration-content';

function statusOf(job: Job): string {
  const { state, stopping, counts } = job;
  if (isTask(job)) return taskLabels[job.kind].progress(counts.done);
  if (state === 'planning') return `${count(counts.planned, 'row')} so far`;
  if (state === 'planned' || state === 'failed') return 'Nothing has been changed.';
  const settled = (['done', 'skipped', 'failed'] as const)
    .map((name) => `${counts[name].toLocaleString('en')} ${name}`)
    .join(', ');
  const left = counts.planned - counts.done - counts.skipped - counts.failed;
  if (stopping) return `${settled}. Some rows are still running, so these counts are not final.`;
  return state === 'cancelled' && left > 0 ? `${settled}, ${left.toLocaleString('en')} not run` : settled;
}

function clockNotice({ clockOffsetSeconds: offset }: Job): string {
  const gap = `${durationText(Math.abs(offset))} ${offset > 0 ? 'ahead of' : 'behind'}`;
  return `The storage server’s clock is ${gap} Strata’s. This plan allows for that: all times here are on Strata’s clock.`;
}

function Summary({ job }: { job: Job }): ReactNode {
  const { request, state, totals } = job;
  const to = destinationOf(request);
  const retention = !job.undoOf && retentionOf(request);
  const reviewing = state === 'planning' || state === 'planned';
  return (
    <section
      aria-label="Summary"
      tabIndex={0}
      className="@container grid max-h-[55%] shrink-0 grid-cols-1 gap-4 overflow-y-auto border-b p-4 -outline-offset-2"
    >
      <div className="flex flex-wrap items-start justify-between gap-4">
        <div className="min-w-64 flex-1">
          <Facts>
            <Fact name={!to ? 'In' : job.undoOf ? 'Original source' : 'From'}>
              <Link
                href={folderPath(job, { prefix: rootOf(request) })}
                prefetch={false}
                className={linkClass}
              >
                <bdi>{jobSubject(job)}</bdi>
              </Link>
            </Fact>
            {to && (
              <Fact name={job.undoOf ? 'Original destination' : 'To'}>
                <Link
                  href={folderPath(to, { prefix: to.prefix ?? parentOf(to.key ?? '') })}
                  prefetch={false}
                  className={linkClass}
                >
                  <bdi>{jobDestination(job)}</bdi>
                </Link>
              </Fact>
            )}
            {job.undoOf ? (
              <Fact name="Undoes">
                <Link href={jobPath({ id: job.undoOf })} prefetch={false} className={linkClass}>
                  The earlier job
                </Link>
              </Fact>
            ) : (
              request.kind === 'restore' && (
                <Fact name="Restores to">
                  <Time value={request.at} exact />
                </Fact>
              )
            )}
            {job.undoneBy && (
              <Fact name="Undone by">
                <Link href={jobPath({ id: job.undoneBy })} prefetch={false} className={linkClass}>
                  {job.undone === 'partly'
                    ? 'A later job, which lists the rows that it could not undo'
                    : 'A later job'}
                </Link>
              </Fact>
            )}
            {request.kind === 'purge' && (
              <PurgeSettings request={request} deletedFilesLost={job.deletedFilesLost} />
            )}
            {retention && (
              <Fact name="Retention">
                {retentionModeLabels[retention.mode]}, until <Time value={retention.until} exact />
              </Fact>
            )}
            {'reason' in request && request.reason && <Fact name="Reason">{request.reason}</Fact>}
            <Fact name="Created by">
              {job.owner}, <Time value={job.createdAt} />
            </Fact>
            <Fact name={(state === 'done' || state === 'cancelled') && !job.stopping ? 'Result' : 'Progress'}>
              <span role="status">{statusOf(job)}</span>
            </Fact>
          </Facts>
        </div>
        <ul aria-label="Totals" className="flex flex-wrap gap-2 empty:hidden">
          {totals.map(({ action, count: rows, bytes }) => (
            <li
              key={action}
              className="grid min-w-26 justify-items-start gap-1 rounded-md border bg-sunken px-3 py-2"
            >
              <Badge tone={jobActionLabels[action].tone}>{jobActionLabels[action].label}</Badge>
              <span className="text-xl font-semibold tracking-tight">{rows.toLocaleString('en')}</span>
              <span className="text-xs">
                <Size bytes={bytes} />
              </span>
            </li>
          ))}
        </ul>
      </div>
      {(state === 'running' || state === 'paused') && <JobProgress job={job} />}
      {job.error && (
        <Notice tone="danger" alert>
          {job.error}
        </Notice>
      )}
      {reviewing && job.irreversible && (
        <Notice tone="danger">This cannot be undone. {job.irreversible}</Notice>
      )}
      {job.shares.length > 0 && <AffectedShares job={job} />}
      {reviewing && job.clockOffsetSeconds !== 0 && <Notice tone="notice">{clockNotice(job)}</Notice>}
      {reviewing && job.notes.length > 0 && <Notice>{job.notes.join(' ')}</Notice>}
    </section>
  );
}

export function JobPage({ id }: { id: string }): ReactNode {
  const query = useQuery(jobQuery(id));
  const job = query.data;
  const state = job && jobStateLabel(job);
  const queryClient = useQueryClient();
  const wasRunning = useRef(false);
  useEffect(() => {
    // An old job must not affect a newer bucket of the same name.
    if (job?.state !== 'done') wasRunning.current = job !== undefined;
    else if (wasRunning.current && job.request.kind === 'purge' && job.request.deleteBucket && !job.error)
      forgetBucket(queryClient, job.request);
  }, [queryClient, job]);
  return (
    <>
      <PageHeader actions={job && <JobControls job={job} />}>
        <div className="flex flex-wrap items-center gap-x-2.5">
          <h1 className="truncate">
            <Link
              href="/jobs"
              prefetch={false}
              className="rounded-sm font-normal text-muted hover:text-content max-sm:hidden"
            >
              Jobs /{' '}
            </Link>
            {job ? jobTitle(job) : 'Job'}
          </h1>
          {state && <Badge tone={state.tone}>{state.label}</Badge>}
        </div>
      </PageHeader>
      <Loaded
        query={query}
        fallbackAction={
          <LinkButton small href="/jobs">
            See all jobs
          </LinkButton>
        }
      >
        {(loaded) => (
          <>
            <Summary job={loaded} />
            {isTask(loaded) ? (
              <LinkButton href={taskLabels[loaded.kind].resultPage(loaded)} className="m-4 self-start">
                {taskLabels[loaded.kind].result}
              </LinkButton>
            ) : (
              <JobRows job={loaded} />
            )}
          </>
        )}
      </Loaded>
    </>
  );
}
