import type { SettingName } from '@/lib/local-store/disk/buckets';
import type { Reply } from '@/lib/local-store/wire/reply';
import type { Call } from './call';

export function deleteSetting(name: SettingName): (call: Call) => Promise<Reply> {
  return async ({ store, bucketName }) => {
    await store.commit(() => store.buckets.unset(store.buckets.require(bucketName), name));
    return { status: 204 };
  };
}
