import type { Database } from '@/lib/db/database';
import type { SettingChange } from '@/lib/model/schemas/setting';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';

/** For this long after a change, a read that shows an earlier value is taken to be out of date. */
const settlingMs = 10 * 60_000;

export interface RecordedChange extends SettingChange {
  /** Present where storage may still answer with an earlier value. The API does not show it. */
  settling?: {
    /** The revision that callers were given before storage showed the change. */
    revision: string;
    /** The lifecycle that was written first, with its new rules disabled. */
    trial?: SettingValue;
    /** Only the trial has been written so far. */
    awaitsTrial?: boolean;
  };
}

interface RecentChange {
  connection: string;
  bucket: string;
  change: RecordedChange;
}

/** The changes that storage may not show yet, newest first. */
export async function recentChanges(
  db: Database,
  of: { connection?: string; bucket?: string; name?: SettingName },
): Promise<RecentChange[]> {
  const rows = await db
    .selectFrom('setting_changes')
    .select(['connection', 'bucket', 'entry'])
    .where((row) => row.and(of))
    .where('id', '>', (Date.now() - settlingMs).toString(16).padStart(12, '0'))
    .orderBy('id', 'desc')
    .limit(200)
    .execute();
  return rows.map(({ entry, ...place }) => ({ ...place, change: JSON.parse(entry) as RecordedChange }));
}
