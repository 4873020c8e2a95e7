import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database';

/** The time in milliseconds. Replicas' clocks differ, and the database's is the one that they share. */
export function clockOf(db: Database): RawBuilder<number> {
  return db.kind === 'postgres'
    ? sql`(extract(epoch from clock_timestamp()) * 1000)::bigint`
    : sql`${Date.now()}`;
}
