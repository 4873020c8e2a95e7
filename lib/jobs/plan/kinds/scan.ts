import { forgetIfDeleted } from '@/lib/indexing/deleted-buckets';
import { scanBucket } from '@/lib/indexing/scan-bucket';
import { isMissingBucket } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { TaskKind } from '../planner-types';

export const scanKind: TaskKind<RequestOf<'scan'>> = {
  needs: () => ['bucket:scan'],
  failed: 'The scan failed, and the index was not changed.',
  alreadyRunning: 'This bucket is already being scanned.',
  run: ({ bucket }, { services, buckets, attemptId, signal, commit }) =>
    scanBucket(services.db, buckets.source, { id: attemptId, signal, commit }).catch(
      async (error: unknown) => {
        if (isMissingBucket(error)) await forgetIfDeleted(buckets.source.connection, bucket);
        throw error;
      },
    ),
};
