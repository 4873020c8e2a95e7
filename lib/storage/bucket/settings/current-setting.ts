import type { BucketSetting } from '@/lib/model/schemas/setting';
import { isEquivalent, lostFields } from '@/lib/model/settings/compare';
import { type SettingName, type SettingValue } from '@/lib/model/settings/names';
import { shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';
import { recentChanges, type RecordedChange } from '@/lib/storage/connection/recent-setting-changes';
import { updateSettingChange } from './setting-history';
import { readBucketSetting, withRevision } from './stored-settings';

/** A value that was written to storage. Null is a removal. */
export type Written = SettingValue | null;

export const isReadable = ({ state }: BucketSetting): boolean => state === 'set' || state === 'unset';

/** Amazon S3 encrypts every bucket, so it answers the removal of the setting by showing its default. */
function isDefaultEncryption(name: SettingName, { value }: BucketSetting): boolean {
  const rule = name === 'encryption' && value ? shaped(name, value).Rules[0] : undefined;
  return rule?.ApplyServerSideEncryptionByDefault?.SSEAlgorithm === 'AES256';
}

/** Whether a read shows one of the values that `written` has replaced. */
export function isOutdated(
  name: SettingName,
  read: BucketSetting,
  written: Written,
  replaced: Written[],
): boolean {
  const shows = (value: Written): boolean => isEquivalent(name, value, read.value ?? null);
  return replaced.some(shows) && !shows(written) && !(written === null && isDefaultEncryption(name, read));
}

/** The warning for a read that is up to date and still differs from what was written. */
export function whyDifferent(name: SettingName, read: BucketSetting, written: Written): string | undefined {
  if (written === null && isDefaultEncryption(name, read))
    return 'It was removed, and storage now applies its own default encryption, SSE-S3.';
  const lost = lostFields(name, written, read.value ?? null).join(', ');
  return lost ? `It was saved, but storage dropped or changed ${lost}.` : undefined;
}

export function pendingSetting(name: SettingName, value: Written): BucketSetting {
  return { ...withRevision(name, value ? { state: 'set', value } : { state: 'unset' }), pending: true };
}

export interface CurrentSetting {
  /** The saved value while storage still shows an earlier one, and otherwise what storage shows. */
  setting: BucketSetting;
  /** What storage itself answered. */
  read: BucketSetting;
  /** The values that storage has held in the last few minutes. */
  earlier: Written[];
  /** The last change, if storage may not have settled on it yet. */
  latest?: RecordedChange;
}

/**
 * Reads a setting as of its last change through Strata. Storage can take minutes to show a change, and one read can be
 * older than the read before it. An edit that began from such a read would silently revert the change.
 */
export async function readCurrentSetting(bucket: Bucket, name: SettingName): Promise<CurrentSetting> {
  const { db, id } = bucket.connection;
  const recent = (await recentChanges(db, { connection: id, bucket: bucket.name, name })).map(
    ({ change }) => change,
  );
  const read = await readBucketSetting(bucket, name);
  const [latest] = recent;
  if (!latest?.settling || !isReadable(read)) return { setting: read, read, earlier: [] };

  const earlier = recent.flatMap(({ before, after, settling }) => [before, after, settling?.trial ?? after]);
  if (latest.settling.awaitsTrial || isOutdated(name, read, latest.after, earlier))
    return { setting: pendingSetting(name, latest.after), read, earlier, latest };
  if (latest.unconfirmed) {
    const warning = whyDifferent(name, read, latest.after);
    // Someone else may have made the difference since, so the history keeps what was sent in that case.
    const after = warning ? latest.after : (read.value ?? null);
    await updateSettingChange(bucket, { ...latest, after, warning, unconfirmed: undefined });
  }
  return { setting: read, read, earlier, latest };
}
