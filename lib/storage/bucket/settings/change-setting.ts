import { type Condition, whyStale } from '@/lib/model/condition';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { whyBadSetting } from '@/lib/model/settings/checks';
import { notKept } from '@/lib/model/settings/compare';
import { type SettingName, type SettingValue, whyNotRemovable } from '@/lib/model/settings/names';
import { shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';
import { readAfterWrite } from './read-after-write';
import { saveLifecycle } from './save-lifecycle';
import { recordSettingChange } from './setting-history';
import { clearSetting, putSetting, readBucketSetting } from './stored-settings';

interface Change {
  name: SettingName;
  actor: string;
  condition: Condition;
  /**
   * Receives the stored value and returns the new one. Null removes the setting, and returning the same value leaves
   * it unchanged.
   */
  wanted: (stored: SettingValue | undefined) => SettingValue | null | undefined;
}

type Changed = BucketSetting & { warning?: string };

/** Ceph shows a public access block that is not set as four switches that are off. */
function lostIn(read: BucketSetting, value: SettingValue | null): string[] {
  return [...new Set(value ? notKept(value, read.value) : notKept(read.value, undefined))];
}

async function write(
  bucket: Bucket,
  name: SettingName,
  before: BucketSetting,
  value: SettingValue | null,
): Promise<Changed> {
  if (value && name === 'lifecycle') return saveLifecycle(bucket, before, shaped(name, value));
  await (value ? putSetting(bucket, name, value) : clearSetting(bucket, name, before));
  const after = await readAfterWrite(bucket, name, before, (read) => lostIn(read, value).length === 0);
  if (after.state === 'denied')
    return { ...after, warning: 'It was saved, but the connection’s keys can no longer read it.' };
  const lost = lostIn(after, value).join(', ');
  if (lost && after.revision === before.revision)
    throw new Problem('storage-failed', `Storage accepted the change to ${lost}, but does not show it.`);
  return { ...after, warning: lost ? `It was saved, but storage dropped or changed ${lost}.` : undefined };
}

/** Every change to a bucket's setting: under a lease, against the revision that was read, read back, and recorded. */
export function changeSetting(bucket: Bucket, { name, actor, condition, wanted }: Change): Promise<Changed> {
  const { leases, endpoint } = bucket.connection;
  return leases.hold(['setting', endpoint, bucket.name, name], async (lease) => {
    const before = await readBucketSetting(bucket, name);
    // A write replaces the whole document, so one that cannot be read first is never made.
    if (before.state === 'denied')
      throw new Problem(
        'storage-denied',
        'The connection’s keys may not read this setting, so it cannot be changed safely.',
      );
    if (before.state === 'unknown')
      throw new Problem(
        'storage-failed',
        `Storage answered the read of this setting with ${before.code}, so it cannot be changed safely.`,
        { code: before.code },
      );
    if (before.state === 'unsupported')
      throw new Problem('unsupported', 'This server does not have this setting.');
    const found = condition.expect === 'absent' && before.state === 'unset' ? undefined : before.revision;
    if (whyStale(condition, found))
      throw new Problem('stale', 'This setting changed after you read it. Nothing was overwritten.');
    const value = wanted(before.value);
    if (value === undefined || value === before.value) return before;
    refuseIf('invalid', value ? whyBadSetting(name, value) : whyNotRemovable(name));
    await lease.confirm();
    const after = await write(bucket, name, before, value);
    if (after.revision !== before.revision)
      await recordSettingChange(bucket, name, {
        actor,
        before: before.value ?? null,
        after: after.state === 'denied' ? value : (after.value ?? null),
      });
    return after;
  });
}
