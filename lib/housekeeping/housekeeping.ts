import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { findIndex, sweepScans } from '@/lib/indexing/bucket-index';
import { catchUp } from '@/lib/indexing/catch-up';
import { deliverAlerts } from '@/lib/alerts/webhook';
import { dropOldArchives } from '@/lib/storage/transfer/zip-plan';
import { dropOldTickets } from '@/lib/sharing/share-downloads';
import {
  dropDismissedAlerts,
  dropEndedSignIns,
  dropLostUploads,
  dropOldJobs,
  dropOldUploads,
} from './clean-up';
import type { Workplace } from '@/lib/jobs/records/job-buckets';
import { sweepRequested } from '@/lib/sharing/received-files';
import { startDueScans } from './scan-schedule';
import { maintainShareVersions } from '@/lib/sharing/share-checks';

/** So that a reader seldom has to wait for it. A bucket whose storage fails is shown as behind when it is read. */
async function catchUpAll({ db, connections }: Workplace): Promise<void> {
  const indexed = await db.selectFrom('bucket_indexes').select(['connection', 'bucket']).execute();
  const ofConnection = (await connections.all()).map(async (connection) => {
    for (const { bucket } of indexed.filter((place) => place.connection === connection.id)) {
      const index = await findIndex(connection, bucket);
      if (index) await catchUp(connection, index);
    }
  });
  await Promise.allSettled(ofConnection);
}

/** Does each chore now, and then at its own pace. All are safe on several replicas at once. Gives the function that stops it. */
export function startHousekeeping(
  workplace: Workplace,
  { consoleUrl, keepJobsDays }: { consoleUrl: string; keepJobsDays: number },
): () => void {
  const { db, log } = workplace;
  const chores: [everySeconds: number, chore: () => Promise<unknown>][] = [
    [2, () => deliverAlerts(workplace, consoleUrl)],
    [10, () => startDueScans(workplace)],
    [60, () => catchUpAll(workplace)],
    [60, () => sweepScans(db)],
    [60, () => sweepRequested(workplace)],
    [3600, () => dropOldTickets(db)],
    [3600, () => maintainShareVersions(workplace)],
    [3600, () => dropOldJobs(workplace, keepJobsDays)],
    [3600, () => dropOldUploads(workplace)],
    [3600, () => dropLostUploads(workplace)],
    [3600, () => dropOldArchives(db)],
    [3600, () => dropEndedSignIns(db)],
    [3600, () => dropDismissedAlerts(db)],
  ];
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(chores.length, signal);
  for (const [everySeconds, chore] of chores) {
    void (async () => {
      while (!signal.aborted) {
        await chore().catch(
          (error: unknown) => signal.aborted || log.error({ err: error }, 'housekeeping failed'),
        );
        await pause(everySeconds * 1000, undefined, { signal }).catch(() => undefined);
      }
    })();
  }
  return () => stopping.abort();
}
