import { createHash, randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { sql } from 'kysely';
import { clockOf } from './clock';
import type { Database } from './database';

export class LeaseFailure extends Error {}

export interface Lease {
  /** Renews the lease now, and throws if it has passed to someone else. Call it just before a commit. */
  confirm(): Promise<void>;
  /** Aborts when a renewal finds the lease lost. */
  lost: AbortSignal;
}

const stillHeld = 'Another change to the same thing is still running.';

function waitFor(ahead: Promise<unknown> | undefined, timeoutMs: number): Promise<unknown> {
  if (!ahead) return Promise.resolve();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new LeaseFailure(stillHeld)), timeoutMs);
    void ahead.then(resolve).finally(() => clearTimeout(timer));
  });
}

/**
 * Mutual exclusion by name. Callers in this process queue in memory. On PostgreSQL the head of the queue also takes a
 * row, which expires if its replica dies. SQLite needs no row, because only one console can hold its data folder.
 */
export class Leases {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly db: Database,
    private readonly timing = { lifeMs: 15_000, timeoutMs: 60_000 },
  ) {}

  hold<T>(parts: string[], work: (lease: Lease) => Promise<T>): Promise<T> {
    const name = createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
    const alone: Lease = { confirm: () => Promise.resolve(), lost: new AbortController().signal };
    const deadline = performance.now() + this.timing.timeoutMs;
    const ahead = this.queues.get(name);
    const turn = waitFor(ahead, this.timing.timeoutMs).then(() =>
      this.db.kind === 'postgres' ? this.holdRow(name, deadline, work) : work(alone),
    );
    const leave = (): void => {
      if (this.queues.get(name) === tail) this.queues.delete(name);
    };
    // A caller that gave up must not let the next one overtake the holder.
    const tail = Promise.allSettled([ahead, turn]).then(leave);
    this.queues.set(name, tail);
    return turn;
  }

  private async holdRow<T>(name: string, deadline: number, work: (lease: Lease) => Promise<T>): Promise<T> {
    const holder = randomUUID();
    const now = clockOf(this.db);
    const expiry = sql<number>`${now} + ${this.timing.lifeMs}`;
    for (let wait = 5; ; wait = Math.min(wait * 2, 250)) {
      const taken = await this.db
        .insertInto('leases')
        .values({ name, holder, expires_at: expiry })
        .onConflict((clash) =>
          clash
            .column('name')
            .doUpdateSet({ holder, expires_at: expiry })
            .where('leases.expires_at', '<', now),
        )
        .returning('name')
        .executeTakeFirst();
      if (taken) break;
      if (performance.now() > deadline) throw new LeaseFailure(stillHeld);
      await pause(wait);
    }

    const lost = new AbortController();
    const confirm = async (): Promise<void> => {
      const renewed = await this.db
        .updateTable('leases')
        .set({ expires_at: expiry })
        .where((row) => row.and({ name, holder }))
        .executeTakeFirst();
      if (renewed.numUpdatedRows === 0n)
        lost.abort(new LeaseFailure('Another replica took over this change.'));
      lost.signal.throwIfAborted();
    };
    const renewal = setInterval(() => void confirm().catch(() => undefined), this.timing.lifeMs / 3);
    try {
      return await work({ confirm, lost: lost.signal });
    } finally {
      clearInterval(renewal);
      // A row that cannot be removed expires by itself, and the caller must get the outcome of the work, not this
      // error.
      await this.db
        .deleteFrom('leases')
        .where((row) => row.and({ name, holder }))
        .execute()
        .catch(() => undefined);
    }
  }
}
