import pLimit from 'p-limit';
import type { History } from '@/lib/model/history/history';
import { selectionOf } from '@/lib/model/job-scope';
import type { JobRequest } from '@/lib/model/schemas/job';
import { isExcepted, withoutOverlap } from '@/lib/model/selection';
import type { Bucket } from '@/lib/storage/connection/connection';
import { refuseHiddenFolders } from '@/lib/storage/read/listings/hidden-listings';
import { historyOf } from '@/lib/storage/read/history';
import { walkHistories } from '@/lib/storage/read/walk';

/** Visits the history of every key that a job names, several at once. */
export async function selectedHistories(
  bucket: Bucket,
  request: JobRequest,
  visit: (found: { key: string; history: History }) => Promise<void>,
): Promise<void> {
  const { keys, folders } = withoutOverlap(selectionOf(request));
  await refuseHiddenFolders(bucket, folders);
  await pLimit(8).map(keys, (key) => visit({ key, history: historyOf(bucket, key) }));
  const isLeftOut = isExcepted(request);
  for (const folder of folders)
    await walkHistories(bucket, folder, async (found) => (isLeftOut(found.key) ? undefined : visit(found)));
}
