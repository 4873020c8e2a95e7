import type { Database } from '@/lib/db/database';
import type { Bucket } from '@/lib/storage/connection/connection';
import { recentChanges } from '@/lib/storage/connection/recent-setting-changes';
import type { Connections } from '@/lib/storage/connection/registry';
import { withSettingLease } from './change-setting';
import { isOutdated, isReadable, readCurrentSetting } from './current-setting';
import { whyNotKept } from './save-lifecycle';
import { updateSettingChange } from './setting-history';
import { putSetting } from './stored-settings';

function finishSave(bucket: Bucket): Promise<void> {
  return withSettingLease(bucket, 'lifecycle', async (lease) => {
    const { read, earlier, latest } = await readCurrentSetting(bucket, 'lifecycle');
    if (!latest?.after || !latest.settling?.awaitsTrial || !latest.settling.trial) return;
    const { trial, revision } = latest.settling;
    if (!isReadable(read) || isOutdated('lifecycle', read, trial, earlier)) return;
    const reason = whyNotKept(trial, read);
    if (reason) {
      const warning = `${reason} The new rules were left disabled.`;
      const ended = { after: read.value ?? null, warning, unconfirmed: undefined, settling: { revision } };
      return updateSettingChange(bucket, { ...latest, ...ended });
    }
    await lease.confirm();
    await putSetting(bucket, 'lifecycle', latest.after);
    await updateSettingChange(bucket, { ...latest, warning: undefined, settling: { revision, trial } });
  });
}

/** Enables the lifecycle rules that were saved as disabled, once storage shows that it has kept every part of them. */
export async function finishLifecycleSaves({
  db,
  connections,
}: {
  db: Database;
  connections: Connections;
}): Promise<void> {
  const waiting = (await recentChanges(db, { name: 'lifecycle' })).filter(
    ({ change }) => change.settling?.awaitsTrial,
  );
  // A bucket that cannot be reached is tried again in the next round.
  await Promise.allSettled(
    waiting.map(async (place) => {
      const bucket = await connections.bucket(place);
      if (!bucket.connection.settings.readOnly) await finishSave(bucket);
    }),
  );
}
