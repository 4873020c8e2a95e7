import { setImmediate } from 'node:timers/promises';
import type { Metadata } from './metadata';

interface Waiting {
  /** Makes the change and returns the way to acknowledge it. */
  apply(): () => void;
  reject(error: unknown): void;
}

const maxGroup = 256;

/**
 * Runs changes one after another, many to a transaction, so that they share one sync. A change is
 * synchronous: what it checks cannot alter before it writes, and no reader sees it before it is durable.
 */
export class CommitQueue {
  private readonly waiting: Waiting[] = [];
  private draining = false;

  constructor(
    private readonly db: Metadata,
    private readonly beforeCommit: () => Promise<void>,
  ) {}

  commit<Result>(change: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      const apply = (): (() => void) => {
        const result = change();
        return () => resolve(result);
      };
      this.waiting.push({ apply, reject });
      if (!this.draining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.draining = true;
    while (this.waiting.length > 0) {
      await setImmediate();
      const group = this.waiting.splice(0, maxGroup);
      try {
        await this.beforeCommit();
        for (const settle of this.transact(group)) settle();
      } catch (error) {
        for (const change of group) change.reject(error);
      }
    }
    this.draining = false;
  }

  private transact(group: Waiting[]): (() => void)[] {
    this.db.run('BEGIN IMMEDIATE');
    try {
      const outcomes = group.map((change) => this.attempt(change));
      this.db.run('COMMIT');
      return outcomes;
    } catch (error) {
      if (this.db.inTransaction) this.db.run('ROLLBACK');
      throw error;
    }
  }

  private attempt(change: Waiting): () => void {
    this.db.run('SAVEPOINT change');
    let settle: () => void;
    try {
      settle = change.apply();
    } catch (error) {
      // After some failures, a full disk among them, SQLite has rolled back the whole group.
      if (!this.db.inTransaction) throw error;
      this.db.run('ROLLBACK TO change');
      settle = () => change.reject(error);
    }
    this.db.run('RELEASE change');
    return settle;
  }
}
