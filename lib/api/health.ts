import { setTimeout as pause } from 'node:timers/promises';
import { DatabaseDown } from '@/lib/db/database-down';
import type { Services } from '@/lib/services';

const timeoutMs = 2000;
const headers = { 'cache-control': 'no-store' };

/** A probe has to be answered while the database hangs, too. */
export function succeedsInTime(work: Promise<unknown>): Promise<boolean> {
  return Promise.race([work.then(() => true), pause(timeoutMs, false, { ref: false })]).catch(() => false);
}

export const liveness = (): Response => Response.json({ status: 'ok' }, { headers });

/** Storage is not asked: one dead connection must not take every replica out of service. */
export async function readiness({ db }: Pick<Services, 'db'>): Promise<Response> {
  const noAnswer = 'The database does not answer.';
  const detail = await Promise.race([db.writeCheck.run(), pause(timeoutMs, noAnswer, { ref: false })]).catch(
    (error: unknown) => (error instanceof DatabaseDown ? error.explanation : noAnswer),
  );
  return detail ? Response.json({ status: 'unavailable', detail }, { status: 503, headers }) : liveness();
}
