import type { SettingName, Settings } from '@/lib/local-store/disk/buckets';
import type { Reply } from '@/lib/local-store/wire/reply';
import type { Call } from '../call';

export function readSetting<Name extends SettingName>(
  { store, bucketName }: Call,
  name: Name,
): Settings[Name] | undefined {
  return store.buckets.setting(store.buckets.require(bucketName), name);
}

/** `check` runs in the same commit, and throws where the bucket's other settings do not allow this one. */
export function writeSetting<Name extends SettingName>(
  { store, bucketName }: Call,
  name: Name,
  document: Settings[Name],
  check?: () => void,
): Promise<void> {
  return store.commit(() => {
    const bucket = store.buckets.require(bucketName);
    check?.();
    store.buckets.set(bucket, name, document);
  });
}

export function deleteSetting(name: SettingName): (call: Call) => Promise<Reply> {
  return async ({ store, bucketName }) => {
    await store.commit(() => store.buckets.unset(store.buckets.require(bucketName), name));
    return { status: 204 };
  };
}
