import { Problem } from '@/lib/model/problem';
import { readVersioning } from '../connection/bucket-versioning';
import type { Bucket } from '../connection/connection';

/** The bucket, refusing to commit to the keys that `applies` picks unless versioning is enabled at that moment. */
export function requiringUndo(bucket: Bucket, applies: (key: string) => boolean = () => true): Bucket {
  // The files of a batch commit side by side, and share a read that is under way.
  let reading: ReturnType<typeof readVersioning> | undefined;
  return {
    ...bucket,
    async beforeCommit(key) {
      await bucket.beforeCommit?.(key);
      if (!applies(key)) return;
      reading ??= readVersioning(bucket).finally(() => (reading = undefined));
      if ((await reading) !== 'enabled')
        throw new Problem(
          'stale',
          'Storage does not report versioning as enabled for this bucket, so this change could not be undone. Nothing was changed.',
        );
    },
  };
}
