import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { deliverAlerts } from '@/lib/alerts/webhook';
import { deleteOldSortedLists } from '@/lib/browsing/sorted-lists';
import { deleteReplacedScans, findIndex } from '@/lib/indexing/bucket-index';
import { catchUp } from '@/lib/indexing/catch-up';
import { forgetDeletedBuckets } from '@/lib/indexing/deleted-buckets';
import { deleteExpiredExpectedWrites } from '@/lib/indexing/expected-writes';
import type { Services } from '@/lib/services';
import { deleteOldAttempts } from '@/lib/sharing/download-attempts';
import { deleteOldPasses } from '@/lib/sharing/download-passes';
import { abortStaleReceivedFiles } from '@/lib/sharing/received-files';
import { maintainShareVersions } from '@/lib/sharing/share-checks';
import { finishLifecycleSaves } from '@/lib/storage/bucket/settings/finish-lifecycle-saves';
import { deleteOldKnownContents } from '@/lib/storage/read/known-contents';
import { deleteOldZipPlans } from '@/lib/storage/transfer/zip-plan';
import {
  abortLostUploads,
  abortOldUploads,
  deleteDismissedAlerts,
  deleteEndedSignIns,
  deleteOldJobs,
} from './clean-up';
import { startDueScans } from './scan-schedule';

/**
 * Updates the indexes in the background, so that a reader seldom has to wait. If storage fails, that index is shown
 * as out of date.
 */
async function catchUpAll({ db, connections }: Pick<Services, 'db' | 'connections'>): Promise<void> {
  const indexed = await db.selectFrom('bucket_indexes').select(['connection', 'bucket']).execute();
  const ofConnection = (await connections.all()).map(async (connection) => {
    for (const { bucket } of indexed.filter((place) => place.connection === connection.id)) {
      const index = await findIndex(connection, bucket);
      if (index) await catchUp(connection, index);
    }
  });
  await Promise.allSettled(ofConnection);
}

/** Runs each task now, and then at its own interval. All are safe on several replicas at once. Returns the function that stops it. */
export function startHousekeeping(
  services: Services,
  { consoleUrl, keepJobsDays }: { consoleUrl: string; keepJobsDays: number },
): () => void {
  const { db, log } = services;
  const tasks: [everySeconds: number, task: () => Promise<unknown>][] = [
    [2, () => deliverAlerts(services, consoleUrl)],
    [5, () => finishLifecycleSaves(services)],
    [10, () => startDueScans(services)],
    [60, () => catchUpAll(services)],
    [60, () => deleteReplacedScans(db)],
    [60, () => abortStaleReceivedFiles(services)],
    [3600, async () => Promise.all((await services.connections.all()).map(forgetDeletedBuckets))],
    [600, () => deleteOldSortedLists(db)],
    [3600, () => deleteOldPasses(db)],
    [3600, () => deleteOldAttempts(db)],
    [3600, () => maintainShareVersions(services)],
    [3600, () => deleteOldJobs(services, keepJobsDays)],
    [3600, () => abortOldUploads(services)],
    [3600, () => abortLostUploads(services)],
    [3600, () => deleteOldZipPlans(db)],
    [3600, () => deleteOldKnownContents(db)],
    [3600, () => deleteExpiredExpectedWrites(db)],
    [3600, () => deleteEndedSignIns(db)],
    [3600, () => deleteDismissedAlerts(db)],
  ];
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(tasks.length, signal);
  for (const [everySeconds, task] of tasks) {
    void (async () => {
      while (!signal.aborted) {
        await task().catch(
          (error: unknown) => signal.aborted || log.error({ err: error }, 'housekeeping failed'),
        );
        await pause(everySeconds * 1000, undefined, { signal }).catch(() => undefined);
      }
    })();
  }
  return () => stopping.abort();
}
