import type { Database } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';
import type { Schema } from '@/lib/db/schema';
import type { AuditVerdict } from '@/lib/model/schemas/audit';
import { auditRows } from './audit-search';
import { jobIdOf } from './job-entries';

/** Keyed, so that someone who can write to the database but lacks the secret cannot make a new chain. */
export function chainHash(
  keyring: Keyring,
  previous: string,
  row: Omit<Schema['audit'], 'hash' | 'job_id'>,
): string {
  const who = [row.request_id, row.actor, row.address];
  const what = [
    row.action,
    row.connection,
    row.bucket,
    row.object_key,
    row.version_id,
    row.outcome,
    row.detail,
  ];
  return keyring.sign('audit entry', JSON.stringify([previous, row.seq, row.time, ...who, ...what]));
}

export function headSignature(keyring: Keyring, { seq, hash }: { seq: number; hash: string }): string {
  return seq === 0 ? '' : keyring.sign('audit head', `${seq} ${hash}`);
}

export async function verifyAudit(db: Database, keyring: Keyring): Promise<AuditVerdict> {
  const head = await db.selectFrom('audit_head').selectAll().executeTakeFirstOrThrow();
  let [entries, hash] = [0, ''];
  const broken = (fault: string): AuditVerdict => ({ intact: false, entries, hash, fault });
  for await (const rows of auditRows(db)) {
    for (const row of rows) {
      if (row.seq !== entries + 1) return broken(`Entry ${entries + 1} is missing.`);
      if (row.hash !== chainHash(keyring, hash, row))
        return broken(`Entry ${row.seq} was changed, or entries just before it were removed.`);
      if (row.job_id !== null && row.job_id !== jobIdOf(row)) return broken(`Entry ${row.seq} was changed.`);
      [entries, hash] = [row.seq, row.hash];
    }
  }
  if (entries < head.seq) return broken(`The entries after ${entries} are missing.`);
  if (head.signature !== headSignature(keyring, head)) return broken('The end of the log was changed.');
  return { intact: true, entries, hash };
}
