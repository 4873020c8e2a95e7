import { randomUUID } from 'node:crypto';
import type { Database } from '@/lib/db/database';
import type { Stack } from '@/lib/model/history/purge';

/** A stack in the database, for a planner that must reverse a history of any length. */
export class PlanSpool<Item> implements Stack<Item> {
  private readonly spool = randomUUID();
  private groups = 0;

  constructor(
    private readonly db: Database,
    private readonly jobId: string,
  ) {}

  async push(items: Item[]): Promise<void> {
    await this.db
      .insertInto('job_spool')
      .values({
        job_id: this.jobId,
        spool: this.spool,
        number: ++this.groups,
        entries: JSON.stringify(items),
      })
      .execute();
  }

  async *popAll(): AsyncGenerator<Item[]> {
    while (this.groups > 0) {
      const { entries } = await this.db
        .deleteFrom('job_spool')
        .where((row) => row.and({ job_id: this.jobId, spool: this.spool, number: this.groups }))
        .returning('entries')
        .executeTakeFirstOrThrow();
      this.groups--;
      yield JSON.parse(entries) as Item[];
    }
  }
}
