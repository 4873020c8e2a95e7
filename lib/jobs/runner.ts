import { setTimeout as pause } from 'node:timers/promises';
import { DatabaseDown } from '@/lib/db/postgres';
import { destinationOf } from '@/lib/model/job-scope';
import { isProblem } from '@/lib/model/problem';
import { Pace } from '@/lib/storage/pace';
import {
  claimBatch,
  ClaimLost,
  claimMs,
  claimPlanning,
  freeClaimsOfLastRun,
  releaseClaim,
  renewClaims,
} from './claims';
import { finishIfThrough } from './finish-job';
import type { Workplace } from './job-buckets';
import { type JobRecord, recordOf } from './job-records';
import { runScan } from './kinds/scan';
import { planJob } from './plan-job';
import { runBatch } from './run-batch';

/** A job never has all the places, so a huge one cannot starve a small one. Two let one list while the other writes. */
const placesPerJob = 2;
/** For each line of storage, so that jobs which hang on a dead connection take no place from the others. */
const places = 12;
const pollMs = 1000;
const drainMs = 10_000;

/** The connections that a job needs. */
function lineOf({ connection, request }: JobRecord['job']): string {
  return `${connection} ${destinationOf(request)?.connection ?? connection}`;
}

/** Plans and runs jobs. Every replica has one, and they share the work by claims in the database. */
export class Runner {
  private readonly working = new Map<string, { jobId: string; line: string; ended: Promise<void> }>();
  private readonly paces = new Map<string, { pace: Pace; servedAt: number }>();
  private readonly stopping = new AbortController();
  private readonly timers: NodeJS.Timeout[] = [];
  private looking = Promise.resolve();
  private lookQueued = false;

  constructor(private readonly workplace: Workplace) {}

  async start(): Promise<void> {
    const { db } = this.workplace;
    await freeClaimsOfLastRun(db);
    this.timers.push(
      setInterval(() => this.wake(), pollMs),
      setInterval(() => void renewClaims(db, [...this.working.keys()]).catch(this.report), claimMs / 4),
    );
    this.wake();
  }

  /** Looks for work now, rather than at the next poll. */
  wake(): void {
    if (this.lookQueued || this.stopping.signal.aborted) return;
    this.lookQueued = true;
    this.looking = this.looking.then(() => ((this.lookQueued = false), this.look())).catch(this.report);
  }

  /** Lets running batches end. One that does not is found again, after the restart or by another replica. */
  async stop(): Promise<void> {
    this.stopping.abort();
    const drained = this.looking.then(() =>
      Promise.all([...this.working.values()].map(({ ended }) => ended)),
    );
    await Promise.race([drained, pause(drainMs, undefined, { ref: false })]);
    for (const timer of this.timers) clearInterval(timer);
  }

  private readonly report = (error: unknown): void =>
    this.workplace.log.error({ err: error }, 'job runner failed');

  private async look(): Promise<void> {
    const { db } = this.workplace;
    const withClaims = db.selectFrom('job_batches').select('job_id').where('state', '=', 'claimed');
    const rows = await db
      .selectFrom('jobs')
      .selectAll()
      .where((row) => row('state', 'in', ['planning', 'running']).or('id', 'in', withClaims))
      .execute();
    for (const id of this.paces.keys()) if (!rows.some((row) => row.id === id)) this.paces.delete(id);
    const servedAt = ({ id }: { id: string }): number => this.paces.get(id)?.servedAt ?? 0;
    for (const row of rows.sort((a, b) => servedAt(a) - servedAt(b))) await this.serve(recordOf(row));
  }

  private async serve(record: JobRecord): Promise<void> {
    const { workplace } = this;
    const { id, state } = record.job;
    const mine = (): number => [...this.working.values()].filter(({ jobId }) => jobId === id).length;
    const inLine = (): number =>
      [...this.working.values()].filter(({ line }) => line === lineOf(record.job)).length;
    const hasRoom = (): boolean =>
      inLine() < places && mine() < placesPerJob && !this.stopping.signal.aborted;
    if (state === 'planning') {
      const holder = hasRoom() && mine() === 0 && (await claimPlanning(workplace.db, id));
      if (holder) this.launch(record, holder, this.plan(record, holder));
      return;
    }
    while (hasRoom()) {
      const claim = await claimBatch(workplace.db, id);
      if (!claim) break;
      const pace = this.paces.get(id)?.pace ?? new Pace();
      this.paces.set(id, { pace, servedAt: Date.now() });
      this.launch(record, claim.holder, runBatch(workplace, record, claim, pace));
    }
    if (state === 'running' && mine() === 0)
      this.launch(record, `finish ${id}`, finishIfThrough(workplace, id), false);
  }

  private launch({ job }: JobRecord, holder: string, work: Promise<void>, wakeAfter = true): void {
    const ended = work
      .catch(async (error: unknown) => {
        this.report(error);
        await releaseClaim(this.workplace.db, holder, 5000).catch(this.report);
      })
      .finally(() => {
        this.working.delete(holder);
        if (wakeAfter) this.wake();
      });
    this.working.set(holder, { jobId: job.id, line: lineOf(job), ended });
  }

  private async plan(record: JobRecord, holder: string): Promise<void> {
    const { db } = this.workplace;
    const scans = record.job.kind === 'scan';
    try {
      await (scans ? runScan : planJob)(this.workplace, record, holder, this.stopping.signal);
    } catch (error) {
      if (error instanceof ClaimLost || error instanceof DatabaseDown || this.stopping.signal.aborted)
        return releaseClaim(db, holder);
      if (!isProblem(error)) this.report(error);
      const cause = isProblem(error) ? error.message : 'Strata failed unexpectedly. Its log has the cause.';
      await db
        .updateTable('jobs')
        .set({
          state: 'failed',
          error: `${scans ? 'The scan failed, and the index is as it was' : 'The plan could not be made, and nothing was changed'}. ${cause}`,
          finished_at: new Date().toISOString(),
        })
        .where((row) => row.and({ id: record.job.id, holder, state: 'planning' }))
        .execute();
    }
  }
}
