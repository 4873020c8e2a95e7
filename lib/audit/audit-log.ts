import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Database, Queries } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';
import type { Schema } from '@/lib/db/schema';
import type { AuditAction } from '@/lib/model/audit-actions';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { chainHash, headSignature } from './audit-chain';
import { jobIdOf } from './job-entries';

export type AuditEvent = Omit<
  AuditEntry,
  'seq' | 'time' | 'action' | 'jobId' | 'startedBy' | 'linkName' | 'folded'
> & { action: AuditAction };
type Row = Schema['audit'];

const rowsPerStatement = 500;

/** Both databases must return exactly the text that was hashed, and PostgreSQL refuses NUL characters. */
function storable(text: string): string {
  return text.slice(0, 2000).toWellFormed().replaceAll('\0', '\uFFFD');
}

/** Appends to the audit log. Entries that arrive together share one transaction, and so one sync. */
export class AuditLog {
  private waiting: AuditEvent[] = [];
  private nextWrite: Promise<void> | undefined;
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Resolves once the entry is durable. */
  record(event: AuditEvent): Promise<void> {
    this.waiting.push(event);
    if (!this.nextWrite) {
      this.nextWrite = this.lastWrite
        .then(() => yieldToEventLoop())
        .then(() => {
          this.nextWrite = undefined;
          const events = this.waiting.splice(0);
          return this.db.transaction().execute((transaction) => this.recordIn(transaction, events));
        });
      this.lastWrite = this.nextWrite.catch(() => undefined);
    }
    return this.nextWrite;
  }

  /**
   * Records entries as the last step of a transaction, so that they are committed together with the change that they
   * describe.
   */
  async recordIn(transaction: Queries, events: AuditEvent[]): Promise<void> {
    if (events.length === 0) return;
    // The update locks the head's row, so replicas extend the chain one at a time.
    const head = await transaction
      .updateTable('audit_head')
      .set({ id: 1 })
      .returningAll()
      .executeTakeFirstOrThrow();
    let { seq, hash } = head;
    // Extending a forged head would make a shortened log valid again, so the mismatch is carried into the chain.
    if (head.signature !== headSignature(this.keyring, head)) hash = 'broken';
    const optional = (text: string | undefined): string | null =>
      text === undefined ? null : storable(text);
    const rows = events.map((event): Row => {
      const row = {
        seq: ++seq,
        time: new Date().toISOString(),
        request_id: event.requestId,
        actor: storable(event.actor),
        address: optional(event.address),
        action: event.action,
        connection: optional(event.connection),
        bucket: optional(event.bucket),
        object_key: optional(event.key),
        version_id: optional(event.versionId),
        outcome: event.outcome,
        detail: optional(event.detail),
      };
      hash = chainHash(this.keyring, hash, row);
      return { ...row, hash, job_id: jobIdOf(row) };
    });
    while (rows.length > 0) {
      await transaction.insertInto('audit').values(rows.splice(0, rowsPerStatement)).execute();
    }
    const signature = headSignature(this.keyring, { seq, hash });
    await transaction.updateTable('audit_head').set({ seq, hash, signature }).execute();
  }
}
