import { sql } from 'kysely';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { MiB } from '@/lib/model/objects/parts';
import { whileClaimed } from '../records/claims';
import type { PlanRow } from './planning';

/**
 * A batch is checked by one listing before and one after, so it is kept short. It is also the unit in which progress
 * is shown.
 */
const keysPerBatch = 64;
const bytesPerBatch = 512 * MiB;
const rowsPerInsert = 1000;

/** Numbers a plan's rows, cuts them into batches that never split a key, and stores both. */
export class PlanWriter {
  private readonly items: Schema['job_items'][] = [];
  private readonly batches: { job_id: string; first_item: number; last_item: number; state: 'waiting' }[] =
    [];
  private open: { first: number; keys: number; bytes: number; key?: string } = {
    first: 1,
    keys: 0,
    bytes: 0,
  };
  private number = 0;

  constructor(
    private readonly db: Database,
    private readonly claim: { id: string; holder: string },
  ) {}

  /** Removes what an earlier try has left. */
  clear(): Promise<void> {
    return whileClaimed(this.db, this.claim, { planned: 0 }, async (transaction) => {
      for (const table of ['job_items', 'job_batches', 'job_spool'] as const)
        await transaction.deleteFrom(table).where('job_id', '=', this.claim.id).execute();
    });
  }

  async add(rows: PlanRow[]): Promise<void> {
    for (const { key, versionId, action, size, steps, reason, lastModified, undoes } of rows) {
      if (steps.length > 0 && key !== this.open.key) {
        if (this.open.keys >= keysPerBatch || this.open.bytes >= bytesPerBatch) this.closeBatch();
        this.open.keys++;
        this.open.key = key;
      }
      if (steps.some((step) => step.do === 'copy' || step.do === 'edit')) this.open.bytes += size;
      this.items.push({
        job_id: this.claim.id,
        number: ++this.number,
        object_key: key,
        version_id: versionId,
        action,
        size,
        state: steps.length > 0 ? 'planned' : 'skipped',
        reason: reason ?? null,
        steps: JSON.stringify(steps),
        effects: null,
        last_modified: lastModified ?? null,
        ends_deleted_file: steps.some((step) => step.do === 'purge' && step.endsDeletedFile) ? 1 : 0,
        uncertain: 0,
        undoes: undoes ?? null,
      });
    }
    while (this.items.length >= rowsPerInsert) await this.save();
  }

  async finish(): Promise<void> {
    this.closeBatch();
    while (this.items.length + this.batches.length > 0) await this.save();
  }

  private closeBatch(): void {
    const { keys, first } = this.open;
    if (keys > 0)
      this.batches.push({
        job_id: this.claim.id,
        first_item: first,
        last_item: this.number,
        state: 'waiting',
      });
    this.open = { first: this.number + 1, keys: 0, bytes: 0 };
  }

  private save(): Promise<void> {
    const [items, batches] = [this.items.splice(0, rowsPerInsert), this.batches.splice(0, rowsPerInsert)];
    return whileClaimed(
      this.db,
      this.claim,
      { planned: sql`planned + ${items.length}` },
      async (transaction) => {
        if (items.length > 0) await transaction.insertInto('job_items').values(items).execute();
        if (batches.length > 0) await transaction.insertInto('job_batches').values(batches).execute();
      },
    );
  }
}
