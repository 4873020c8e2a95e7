import { scanBucket } from '@/lib/indexing/scan-bucket';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { TaskKind } from '../planner-types';

export const scanKind: TaskKind<RequestOf<'scan'>> = {
  needs: () => ['bucket:scan'],
  failed: 'The scan failed, and the index is as it was.',
  alreadyRunning: 'This bucket is being scanned already.',
  run: (_, { services, buckets, attemptId, signal, commit }) =>
    scanBucket(services.db, buckets.source, { id: attemptId, signal, commit }),
};
