import type { Database } from '@/lib/db/database';
import { Problem } from '@/lib/model/problem';
import type { SignIn } from '@/lib/model/schemas/team';
import type { Caller } from './callers';

export async function signInsOf(db: Database, caller: Caller): Promise<SignIn[]> {
  const rows = await db
    .selectFrom('session')
    .selectAll()
    .where('userId', '=', caller.id)
    .where('expiresAt', '>', new Date())
    .execute();
  return rows.map((row) => ({
    id: row.id,
    current: row.id === caller.sessionId,
    address: row.ipAddress ?? undefined,
    userAgent: row.userAgent ?? undefined,
    createdAt: new Date(row.createdAt).toISOString(),
    expiresAt: new Date(row.expiresAt).toISOString(),
  }));
}

export async function endSignIn(db: Database, caller: Caller, id: string): Promise<void> {
  const ended = await db
    .deleteFrom('session')
    .where('id', '=', id)
    .where('userId', '=', caller.id)
    .executeTakeFirst();
  if (ended.numDeletedRows === 0n) throw new Problem('not-found', 'You have no such sign-in.');
}
