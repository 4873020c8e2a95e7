import { setTimeout as pause } from 'node:timers/promises';
import { isProblem } from '@/lib/model/problem';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import type { SettingName } from '@/lib/model/settings/names';
import type { Bucket } from '@/lib/storage/connection/connection';
import { isOutdated, isReadable, type Written } from './current-setting';
import { readBucketSetting } from './stored-settings';

const waitsMs = [0, 250, 750, 2000];

export interface ReadBack {
  /** Undefined if storage has not shown the write yet. */
  read?: BucketSetting;
  /** Whether any read failed or was out of date. */
  lagged: boolean;
}

/** Reads a setting that was just written, and tries again for a few seconds while it shows a value that was replaced. */
export async function readAfterWrite(
  bucket: Bucket,
  name: SettingName,
  written: Written,
  replaced: Written[],
): Promise<ReadBack> {
  for (const wait of waitsMs) {
    await pause(wait);
    // The write has succeeded, so a read that fails must not be reported as a failure to save.
    const read = await readBucketSetting(bucket, name).catch((error: unknown) => {
      if (!isProblem(error)) throw error;
    });
    if (read && (read.state === 'denied' || (isReadable(read) && !isOutdated(name, read, written, replaced))))
      return { read, lagged: wait > 0 };
  }
  return { lagged: true };
}
