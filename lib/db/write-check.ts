import { randomBytes, randomUUID } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import { type DatabaseDown, DiskFull } from './database-down';
import type { Schema } from './schema';

const reuseMs = 1000;
const lockMs = 1500;
const roomBytes = 128 * 1024;

/** Finds out whether the database takes writes. Anyone may ask, so it writes at most once a second while all is well. */
export class WriteCheck {
  private latest?: { startedAt: number; outcome: Promise<void> };
  private failure?: { at: number; error: DatabaseDown };
  private diskWasFull = false;

  constructor(private readonly db: Kysely<Schema> & { kind: 'sqlite' | 'postgres' }) {}

  noteFailure(error: DatabaseDown): void {
    this.failure = { at: performance.now(), error };
    if (error instanceof DiskFull && !this.diskWasFull) {
      this.diskWasFull = true;
      this.latest = undefined;
    }
  }

  /** The failure of the last second, if there was one. */
  get recentFailure(): DatabaseDown | undefined {
    return this.failure && performance.now() - this.failure.at < reuseMs ? this.failure.error : undefined;
  }

  /** Rejects with the reason why a write would fail now. */
  async run(): Promise<void> {
    await this.db.selectFrom('audit_head').select('id').execute();
    if (!this.latest || performance.now() - this.latest.startedAt > reuseMs)
      this.latest = { startedAt: performance.now(), outcome: this.write() };
    return this.latest.outcome;
  }

  private async write(): Promise<void> {
    const { db } = this;
    // Every change updates this row. Its short timeout keeps waiting checks from using up the connection pool.
    const timeout = db.kind === 'postgres' ? `SET LOCAL lock_timeout = ${lockMs}; ` : '';
    await sql.raw(`${timeout}UPDATE audit_head SET id = 1`).execute(db);
    if (!this.diskWasFull) return;

    // An update in place can succeed on a full disk, so recovery is proved with a large row that does not compress.
    const name = `write-check ${randomUUID()}`;
    const holder = randomBytes(roomBytes).toString('base64');
    await db.insertInto('leases').values({ name, holder, expires_at: 0 }).execute();
    await db.deleteFrom('leases').where('name', 'like', 'write-check %').execute();
    this.diskWasFull = false;
  }
}
