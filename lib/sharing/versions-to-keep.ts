import type { Database } from '@/lib/db/database';
import type { SharedVersion } from '@/lib/model/history/purge';
import type { Review } from '@/lib/model/schemas/job';
import type { ShareSelection } from '@/lib/model/schemas/share';
import { sharesKey } from '@/lib/model/sharing/share-selection';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { StorageClock } from '@/lib/storage/connection/storage-clock';

interface SharedVersions {
  /** The shares that depend on particular versions. */
  shares: Review['shares'];
  of(key: string): SharedVersion[];
}

/** What a bucket's live shares need: those that are pinned to a version, and those that show a folder as of a time. */
export async function sharedVersions(
  db: Database,
  bucket: Bucket,
  clock: StorageClock,
): Promise<SharedVersions> {
  const rows = await db
    .selectFrom('shares')
    .leftJoin('share_checks', 'share_checks.share_id', 'shares.id')
    .select(['id', 'path', 'selection', 'owner', 'version_id', 'etag', 'as_of', 'storage_time'])
    .where((row) => row.and({ bucket: bucket.name, revoked_at: null }))
    // Another connection can reach the same bucket, and a version's own id is the same through both.
    .where((row) => row('connection', '=', bucket.connection.id).or('version_id', '<>', 'null'))
    .where('expires_at', '>', new Date().toISOString())
    .where((row) => row('version_id', 'is not', null).or('as_of', 'is not', null))
    .where((row) => row('max_downloads', 'is', null).or('downloads', '<', row.ref('max_downloads')))
    .execute();
  const pinned = new Map<string, SharedVersion[]>();
  const folders: (SharedVersion & { covers: (key: string) => boolean })[] = [];
  for (const {
    id: shareId,
    path,
    selection,
    version_id: versionId,
    etag,
    as_of: at,
    storage_time: recorded,
  } of rows) {
    const scope = { path, selection: selection ? (JSON.parse(selection) as ShareSelection) : null };
    const covers = scope.selection ? sharesKey(scope) : (key: string) => key.startsWith(path);
    if (at) folders.push({ shareId, covers, at: recorded ?? clock.toStorage(at) });
    else if (versionId)
      pinned.set(path, [...(pinned.get(path) ?? []), { shareId, versionId, etag: etag ?? undefined }]);
  }
  return {
    shares: rows.map(({ id, path, owner, as_of: at }) => ({ id, path, owner, at })),
    of: (key) => [...(pinned.get(key) ?? []), ...folders.filter(({ covers }) => covers(key))],
  };
}
