import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Database } from '@/lib/db/database';
import { hasOwnId, stampOf } from '@/lib/model/history/version-stamp';
import { isProblem } from '@/lib/model/problem';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { Share } from '@/lib/model/schemas/share';
import { sharedUnder } from '@/lib/model/sharing/share-selection';
import type { Bucket } from '@/lib/storage/connection/connection';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { type CurrentObject, objectAt, selectedObjects } from '@/lib/storage/read/current-objects';
import { findHead, findState, type ObjectState } from '@/lib/storage/read/object-state';

const keysPerStatement = 500;

const hexOf = (key: string): string => Buffer.from(key).toString('hex');

/** An empty object that is named like a folder is no file, and nothing is lost with it. */
const isFile = ({ key, size }: { key: string; size?: number }): boolean =>
  !key.endsWith('/') || Boolean(size);

interface SharedFiles {
  objects: AsyncIterable<CurrentObject>;
  /** How many recorded files were not among the objects. Ask after reading them all. */
  missing(): Promise<number>;
}

/**
 * A folder that is shared as it was at a time. Where a version has been erased, the history shows an older one or nothing,
 * and where a delete marker has been erased it shows a file that was never shared. So the versions are recorded once, and
 * from then on only those are given.
 */
export class SharedHistory {
  private readonly db: Database;

  private constructor(
    private readonly bucket: Bucket,
    private readonly share: Pick<Share, 'id' | 'path' | 'selection'>,
    /** The share's time on storage's clock. */
    readonly at: string,
    readonly isRecorded: boolean,
  ) {
    this.db = bucket.connection.db;
  }

  /** Undefined for any other kind of share. */
  static async open(bucket: Bucket, share: Share): Promise<SharedHistory | undefined> {
    if (!share.at) return undefined;
    const check = await bucket.connection.db
      .selectFrom('share_checks')
      .select('storage_time')
      .where('share_id', '=', share.id)
      .executeTakeFirst();
    const at = check?.storage_time ?? (await storageClock(bucket)).toStorage(share.at);
    return new SharedHistory(bucket, share, at, check !== undefined);
  }

  /** It can be repeated after an interruption, and run on several replicas at once. */
  async record(): Promise<void> {
    for await (const objects of this.batchesUnder(this.share.path)) {
      const rows = objects.filter(isFile).map(({ key, versionId }) => ({
        share_id: this.share.id,
        key_hex: hexOf(key),
        version_id: versionId ?? 'null',
      }));
      if (rows.length === 0) continue;
      await this.db
        .insertInto('share_versions')
        .values(rows)
        .onConflict((clash) => clash.doNothing())
        .execute();
    }
  }

  /** The shared version of a key. It is `erased` where one was recorded that storage no longer has. */
  async stateOf(key: string): Promise<ObjectState | 'erased' | undefined> {
    const recorded = this.isRecorded ? (await this.recordedVersions([key])).get(hexOf(key)) : undefined;
    if (this.isRecorded && recorded === undefined) return undefined;
    if (recorded !== undefined && recorded !== 'null')
      return (await findState(this.bucket, { key, versionId: recorded })) ?? 'erased';
    // The id "null" is reused, so only its time tells whether it is still the shared version.
    const listed = await objectAt(this.bucket, key, Date.parse(this.at));
    if (recorded === 'null' && (!listed || hasOwnId(listed))) return 'erased';
    return listed && findState(this.bucket, { key, versionId: listed.versionId ?? undefined });
  }

  /** Of a listing at the share's time, what the share really holds. */
  async sharedEntries(entries: FolderEntry[]): Promise<FolderEntry[]> {
    if (!this.isRecorded) return entries;
    const files = await this.asRecorded(entries.filter(({ kind }) => kind === 'object'));
    const byKey = new Map(files.map((file) => [file.key, file]));
    return entries.flatMap((entry): FolderEntry[] => {
      if (entry.kind === 'folder') return [entry];
      const file = byKey.get(entry.key);
      return file ? [{ ...entry, size: file.size, lastModified: file.lastModified }] : [];
    });
  }

  filesUnder(prefix: string): SharedFiles {
    let found = 0;
    const batches = this.batchesUnder(prefix);
    const keep = async (batch: CurrentObject[]): Promise<CurrentObject[]> =>
      this.isRecorded ? this.asRecorded(batch) : batch;
    return {
      objects: (async function* () {
        for await (const batch of batches) {
          const kept = await keep(batch);
          found += kept.filter(isFile).length;
          yield* kept;
        }
      })(),
      missing: async () => (this.isRecorded ? (await this.countRecorded(prefix)) - found : 0),
    };
  }

  async countMissing(): Promise<number> {
    let found = 0;
    try {
      for await (const batch of this.batchesUnder(this.share.path))
        found += (await this.asRecorded(batch)).filter(isFile).length;
    } catch (error) {
      if (!isProblem(error) || error.storage?.code !== 'NoSuchBucket') throw error;
    }
    return (await this.countRecorded(this.share.path)) - found;
  }

  private async *batchesUnder(prefix: string): AsyncGenerator<CurrentObject[]> {
    const batch: CurrentObject[] = [];
    const selection = sharedUnder(this.share, prefix);
    for await (const object of selectedObjects(this.bucket, selection, Date.parse(this.at))) {
      if (!('missing' in object)) batch.push(object);
      if (batch.length === keysPerStatement) yield batch.splice(0);
    }
    yield batch;
  }

  private async asRecorded<Listed extends { key: string; size?: number; versionId?: string | null }>(
    listed: Listed[],
  ): Promise<(Listed | CurrentObject)[]> {
    const recorded = await this.recordedVersions(listed.map(({ key }) => key));
    const kept = await pLimit(16).map(listed, async (entry): Promise<(Listed | CurrentObject)[]> => {
      const { key } = entry;
      const versionId = recorded.get(hexOf(key));
      if (versionId === undefined) return isFile(entry) ? [] : [entry];
      if (versionId === (entry.versionId ?? 'null')) return [entry];
      // Where storage counts whole seconds, a later write can carry the share's own time and hide the shared version.
      const head = versionId === 'null' ? undefined : await findHead(this.bucket, { key, versionId });
      return head ? [{ key, ...stampOf(head), storageClass: head.storageClass }] : [];
    });
    return kept.flat();
  }

  private async recordedVersions(keys: string[]): Promise<Map<string, string>> {
    if (keys.length === 0) return new Map();
    const rows = await this.db
      .selectFrom('share_versions')
      .select(['key_hex', 'version_id'])
      .where('share_id', '=', this.share.id)
      .where('key_hex', 'in', keys.map(hexOf))
      .execute();
    return new Map(rows.map((row) => [row.key_hex, row.version_id]));
  }

  async countRecorded(prefix: string): Promise<number> {
    const { files } = await this.db
      .selectFrom('share_versions')
      .select(({ fn }) => fn.countAll<number>().as('files'))
      .where('share_id', '=', this.share.id)
      .where('key_hex', '>=', hexOf(prefix))
      // UTF-8 never has this byte.
      .where('key_hex', '<', `${hexOf(prefix)}ff`)
      .executeTakeFirstOrThrow();
    return files;
  }
}

/** A revoked share never opens again. Its rows go a few at a time, so that other writers get their turn. */
export async function dropRevokedShareVersions(db: Database): Promise<void> {
  const revoked = await db
    .selectFrom('shares')
    .select('id')
    .where('revoked_at', 'is not', null)
    .where(({ exists, selectFrom }) =>
      exists(selectFrom('share_versions').select('share_id').whereRef('share_id', '=', 'shares.id')),
    )
    .execute();
  for (const { id } of revoked) {
    const some = db.selectFrom('share_versions').select('key_hex').where('share_id', '=', id).limit(5000);
    const drop = db.deleteFrom('share_versions').where('share_id', '=', id).where('key_hex', 'in', some);
    while ((await drop.executeTakeFirst()).numDeletedRows > 0n) await yieldToEventLoop();
  }
}
