import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Progress } from '@/components/ui/progress';
import { durationText } from '@/components/ui/time';
import type { Job } from '@/lib/model/schemas/job';
import { finishedRows, jobTitle } from './labels';

const windowMs = 15_000;

/** Rows per second, averaged over the last few seconds. */
function useRate(job: Job): number {
  const samples = useRef<{ time: number; rows: number }[]>([]);
  const [rate, setRate] = useState(0);
  const [rows, running] = [finishedRows(job), job.state === 'running'];
  useEffect(() => {
    const now = { time: performance.now(), rows };
    // The last sample stays however old it is, since a batch of large files can take minutes.
    const recent = samples.current.filter(
      ({ time }, index, all) => now.time - time < windowMs || index === all.length - 1,
    );
    samples.current = running ? [...recent, now] : [];
    const [oldest = now] = samples.current;
    setRate(oldest === now ? 0 : (1000 * (rows - oldest.rows)) / (now.time - oldest.time));
  }, [rows, running]);
  return rate;
}

export function JobProgress({ job }: { job: Job }): ReactNode {
  const rate = useRate(job);
  const [settled, { planned }] = [finishedRows(job), job.counts];
  const figure = (amount: number): string =>
    amount.toLocaleString('en', { maximumFractionDigits: amount < 10 ? 1 : 0 });
  return (
    <div className="flex min-w-0 flex-1 items-center gap-3">
      <Progress label={jobTitle(job)} done={settled} total={planned} />
      <span className="shrink-0 text-xs whitespace-nowrap text-muted">
        {figure(settled)} of {figure(planned)}
        {rate > 0 && (
          <span className="@max-lg:hidden">{`, ${figure(rate)} per second, ${durationText((planned - settled) / rate)} left`}</span>
        )}
      </span>
    </div>
  );
}
