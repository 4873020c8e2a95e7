import type { Lease } from '@/lib/db/leases';
import { type Condition, whyStale } from '@/lib/model/condition';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { whyBadSetting } from '@/lib/model/settings/checks';
import { isEquivalent } from '@/lib/model/settings/compare';
import {
  type SettingName,
  type SettingValue,
  settingUnsupported,
  waitingForStorage,
  whyNotRemovable,
} from '@/lib/model/settings/names';
import { shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';
import { expireTraits } from '../bucket-traits';
import {
  type CurrentSetting,
  pendingSetting,
  readCurrentSetting,
  whyDifferent,
  type Written,
} from './current-setting';
import { readAfterWrite } from './read-after-write';
import { type SavedLifecycle, saveLifecycle } from './save-lifecycle';
import { recordSettingChange } from './setting-history';
import { clearSetting, putSetting } from './stored-settings';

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

const stillDisabled =
  'The new rules are stored as disabled. Strata enables them only after storage has shown them.';

export function withSettingLease<Result>(
  bucket: Bucket,
  name: SettingName,
  work: (lease: Lease) => Promise<Result>,
): Promise<Result> {
  const { leases, endpoint } = bucket.connection;
  return leases.hold(['setting', endpoint, bucket.name, name], work);
}

async function write(
  bucket: Bucket,
  name: SettingName,
  current: CurrentSetting,
  value: Written,
): Promise<Omit<SavedLifecycle, 'value'> & { value: Written }> {
  const { setting, earlier } = current;
  if (value && name === 'lifecycle') return saveLifecycle(bucket, current, shaped(name, value));
  await (value ? putSetting(bucket, name, value) : clearSetting(bucket, name, setting));
  return { value, ...(await readAfterWrite(bucket, name, value, [...earlier, setting.value ?? null])) };
}

function warningFor(name: SettingName, read: BucketSetting, value: Written): string | undefined {
  if (read.state === 'denied') return 'It was saved, but the connection’s keys can no longer read it.';
  // saveLifecycle has already compared the rules.
  return value && name === 'lifecycle' ? undefined : whyDifferent(name, read, value);
}

async function writeAndRecord(
  bucket: Bucket,
  { name, actor }: Pick<Change, 'name' | 'actor'>,
  current: CurrentSetting,
  wanted: Written,
): Promise<Changed> {
  const { value, read, lagged, trial, awaitsTrial } = await write(bucket, name, current, wanted);
  const after = read ?? pendingSetting(name, value);
  const warning = read ? warningFor(name, read, value) : awaitsTrial ? stillDisabled : undefined;
  const mayLag = lagged || bucket.connection.provider.settingsLag || current.latest !== undefined;
  if (after.revision !== current.setting.revision || current.setting.pending) {
    await recordSettingChange(bucket, name, {
      actor,
      before: current.setting.value ?? null,
      after: after.state === 'denied' ? value : (after.value ?? null),
      warning,
      unconfirmed: after.pending,
      settling: mayLag ? { revision: after.revision, trial, awaitsTrial } : undefined,
    });
  }
  return { ...after, warning: read ? warning : [waitingForStorage, warning].filter(Boolean).join(' ') };
}

/** Storage can word a saved value differently. The revision given out while waiting must stay valid when it does. */
function isStale({ setting, latest }: CurrentSetting, name: SettingName, condition: Condition): boolean {
  if (condition.expect === 'absent') return setting.state !== 'unset';
  const showsLatest = latest && isEquivalent(name, latest.after, setting.value ?? null);
  const revisions = [setting.revision, ...(showsLatest && latest.settling ? [latest.settling.revision] : [])];
  return revisions.every((revision) => whyStale(condition, revision));
}

/** Every change to a bucket's setting: under a lease, against the revision that was read, read back, and recorded. */
export function changeSetting(bucket: Bucket, { name, actor, condition, wanted }: Change): Promise<Changed> {
  return withSettingLease(bucket, name, async (lease) => {
    const current = await readCurrentSetting(bucket, name);
    const before = current.setting;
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
    if (before.state === 'unsupported') throw new Problem('unsupported', settingUnsupported);
    if (isStale(current, name, condition))
      throw new Problem('stale', 'This setting changed after you read it. Nothing was overwritten.');
    const value = wanted(before.value);
    if (value === undefined || value === before.value) return before;
    refuseIf('invalid', value ? whyBadSetting(name, value) : whyNotRemovable(name));
    await lease.confirm();
    return writeAndRecord(bucket, { name, actor }, current, value).finally(() =>
      expireTraits(bucket.connection.db, bucket),
    );
  });
}
