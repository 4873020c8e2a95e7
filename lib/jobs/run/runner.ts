import { setTimeout as pause } from 'node:timers/promises';
import { DatabaseDown } from '@/lib/db/postgres';
import { destinationOf, isTask } from '@/lib/model/job-scope';
import { isProblem, Problem } from '@/lib/model/problem';
import type { JobRunner, Services } from '@/lib/services';
import { AdaptiveConcurrency } from '@/lib/storage/connection/adaptive-concurrency';
import { kindOf } from '../plan/job-kinds';
import { planJob } from '../plan/plan-job';
import { type BatchClaim, ClaimLost, instantNow } from '../records/batch-claim';
import {
  claimBatch,
  claimMs,
  claimPlanning,
  freeClaimsOfLastRun,
  jobsInFlight,
  releaseClaim,
  renewClaims,
} from '../records/claims';
import { type JobRecord, recordOf, selectJobs } from '../records/job-records';
import { finishIfComplete } from './finish-job';
import { runBatch } from './run-batch';
import { runTask } from './run-task';

/** One job never takes all the slots, so a huge one cannot starve a small one. With two, one lists while the other writes. */
const slotsPerJob = 2;
/** Slots are counted by connection, so that jobs which hang on a dead one do not hold up the others. */
const slotsPerConnection = 12;
/** Scans get only some of those slots, so that scanning every bucket does not delay other jobs. */
const taskSlotsPerConnection = 4;
const pollMs = 1000;
const drainMs = 10_000;
const mostCrashes = 3;

interface Work {
  jobId: string;
  connections: string;
  isTask: boolean;
  claim?: BatchClaim;
  ended: Promise<void>;
}

/** The connections that a job needs. */
function connectionsOf({ connection, request }: JobRecord['job']): string {
  return `${connection} ${destinationOf(request)?.connection ?? connection}`;
}

/** Plans and runs jobs. Every replica has one, and they share the work by claims in the database. */
export class Runner implements JobRunner {
  private readonly working = new Map<string, Work>();
  /** Claims whose work ended without a result. They are given up as soon as the database takes a write. */
  private readonly abandoned = new Map<string, number>();
  /** By job: why the database would not take its last write. */
  private readonly outages = new Map<string, string>();
  private readonly served = new Map<string, { concurrency: AdaptiveConcurrency; servedAt: number }>();
  private readonly stopping = new AbortController();
  private readonly timers: NodeJS.Timeout[] = [];
  private findingWork = Promise.resolve();
  private searchQueued = false;

  constructor(private readonly services: Services) {}

  async start(): Promise<void> {
    const { db } = this.services;
    await freeClaimsOfLastRun(db);
    this.timers.push(
      setInterval(() => this.wake(), pollMs),
      setInterval(() => void this.renew().catch(this.report), claimMs / 4),
    );
    this.wake();
  }

  wake(): void {
    if (this.searchQueued || this.stopping.signal.aborted) return;
    this.searchQueued = true;
    this.findingWork = this.findingWork
      .then(() => ((this.searchQueued = false), this.findWork()))
      .catch(this.report);
  }

  halt(id: string): void {
    for (const { jobId, claim } of this.working.values()) if (claim && jobId === id) claim.stopped = true;
  }

  waitingFor(id: string): string | undefined {
    const cause = this.outages.get(id);
    return cause && `${cause} The job continues automatically afterwards.`;
  }

  /** Lets running batches end. One that does not is found again, after the restart or by another replica. */
  async stop(): Promise<void> {
    this.stopping.abort();
    const drained = this.findingWork.then(() =>
      Promise.all([...this.working.values()].map(({ ended }) => ended)),
    );
    await Promise.race([drained, pause(drainMs, undefined, { ref: false })]);
    for (const timer of this.timers) clearInterval(timer);
  }

  private readonly report = (error: unknown): void =>
    this.services.log.error({ err: error }, 'job runner failed');

  private async renew(): Promise<void> {
    const askedAt = instantNow();
    for (const holder of await renewClaims(this.services.db, [...this.working.keys()]))
      this.working.get(holder ?? '')?.claim?.renewed(askedAt);
  }

  private failed(jobId: string, error: unknown): void {
    if (error instanceof DatabaseDown) this.outages.set(jobId, error.explanation);
    this.report(error);
  }

  private async releaseAbandoned(): Promise<void> {
    for (const [holder, afterMs] of this.abandoned) {
      await releaseClaim(this.services.db, holder, afterMs);
      this.abandoned.delete(holder);
    }
  }

  private async findWork(): Promise<void> {
    const { db } = this.services;
    await this.releaseAbandoned().catch(this.report);
    const rows = await selectJobs(db)
      .where((row) => row('state', 'in', ['planning', 'running']).or('id', 'in', jobsInFlight(db)))
      .execute();
    for (const byJob of [this.served, this.outages])
      for (const id of byJob.keys()) if (!rows.some((row) => row.id === id)) byJob.delete(id);
    const servedAt = ({ id }: { id: string }): number => this.served.get(id)?.servedAt ?? 0;
    for (const row of rows.sort((a, b) => servedAt(a) - servedAt(b)))
      await this.claimWorkOf(recordOf(row)).catch((error: unknown) => this.failed(row.id, error));
  }

  private async claimWorkOf(record: JobRecord): Promise<void> {
    const { services } = this;
    const { id, state } = record.job;
    const ofThisJob = (): number => [...this.working.values()].filter(({ jobId }) => jobId === id).length;
    const onSameConnections = (): Work[] =>
      [...this.working.values()].filter(({ connections }) => connections === connectionsOf(record.job));
    if (
      isTask(record.job) &&
      onSameConnections().filter((work) => work.isTask).length >= taskSlotsPerConnection
    )
      return;
    const hasRoom = (): boolean =>
      onSameConnections().length < slotsPerConnection &&
      ofThisJob() < slotsPerJob &&
      !this.stopping.signal.aborted;
    if (state === 'planning') {
      const claim = hasRoom() && ofThisJob() === 0 && (await claimPlanning(services.db, id));
      if (claim) this.launch(record, claim.holder, this.plan(record, claim));
      return;
    }
    if (state !== 'running') this.halt(id);
    while (hasRoom()) {
      const claim = await claimBatch(services.db, id);
      if (!claim) break;
      claim.stopped = state !== 'running';
      const concurrency = this.served.get(id)?.concurrency ?? new AdaptiveConcurrency();
      this.served.set(id, { concurrency, servedAt: Date.now() });
      const batch = runBatch(services, record, claim, concurrency).then(() => void this.outages.delete(id));
      this.launch(record, claim.holder, batch, { claim });
    }
    if (state === 'running' && ofThisJob() === 0)
      this.launch(record, `finish ${id}`, finishIfComplete(services, id), { wakeAfter: false });
  }

  private launch(
    { job }: JobRecord,
    holder: string,
    work: Promise<void>,
    { claim, wakeAfter = true }: { claim?: BatchClaim; wakeAfter?: boolean } = {},
  ): void {
    const ended = work
      .catch(async (error: unknown) => {
        const expected = error instanceof ClaimLost || this.stopping.signal.aborted;
        if (!expected) this.failed(job.id, error);
        this.abandoned.set(holder, expected ? 0 : 2000);
        await this.releaseAbandoned().catch(this.report);
      })
      .finally(() => {
        this.working.delete(holder);
        if (wakeAfter) this.wake();
      });
    this.working.set(holder, {
      jobId: job.id,
      connections: connectionsOf(job),
      isTask: isTask(job),
      claim,
      ended,
    });
  }

  private async plan(
    record: JobRecord,
    { holder, crashes }: { holder: string; crashes: number },
  ): Promise<void> {
    const { db } = this.services;
    const kind = kindOf(record.job.request);
    try {
      if (crashes >= mostCrashes)
        throw new Problem(
          'internal',
          `Strata stopped unexpectedly ${crashes} times during this work, possibly because it ran out of memory. Try a smaller folder, or give Strata more memory.`,
        );
      const {
        services,
        stopping: { signal },
      } = this;
      await ('run' in kind
        ? runTask(services, kind, record, holder, signal)
        : planJob(services, kind, record, holder, signal));
      this.outages.delete(record.job.id);
    } catch (error) {
      if (error instanceof ClaimLost || error instanceof DatabaseDown || this.stopping.signal.aborted)
        throw error;
      if (!isProblem(error)) this.report(error);
      const cause = isProblem(error) ? error.message : 'Strata failed unexpectedly. Its log has the cause.';
      await db
        .updateTable('jobs')
        .set({
          state: 'failed',
          error: `${'run' in kind ? kind.failed : 'The plan could not be made, and nothing was changed.'} ${cause}`,
          finished_at: new Date().toISOString(),
        })
        .where((row) => row.and({ id: record.job.id, holder, state: 'planning' }))
        .execute();
    }
  }
}
