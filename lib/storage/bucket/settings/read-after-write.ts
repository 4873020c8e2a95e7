import { setTimeout as pause } from 'node:timers/promises';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import type { SettingName } from '@/lib/model/settings/names';
import type { Bucket } from '@/lib/storage/connection/connection';
import { readBucketSetting } from './stored-settings';

const waitsMs = [250, 750, 2000, 4000];

/** Reads a setting that was just written. Settings lag on AWS, so for as long as it still shows the old revision it is read again. */
export async function readAfterWrite(
  bucket: Bucket,
  name: SettingName,
  old: BucketSetting,
  isRight: (read: BucketSetting) => boolean,
): Promise<BucketSetting> {
  let read = await readBucketSetting(bucket, name);
  for (const wait of waitsMs) {
    if (read.revision !== old.revision || isRight(read)) break;
    await pause(wait);
    read = await readBucketSetting(bucket, name);
  }
  return read;
}
