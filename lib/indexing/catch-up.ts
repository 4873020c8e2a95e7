import { sql } from 'kysely';
import pLimit from 'p-limit';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { actionsWith } from '@/lib/model/audit-actions';
import type { Facts } from '@/lib/model/indexing/findings';
import { baselineOf, inheritAge, type KeyRecord, readHistory } from '@/lib/model/indexing/key-record';
import { folderTowards, growFolder, tallyKey } from '@/lib/model/indexing/tally';
import { foldersAbove } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import type { Tally } from '@/lib/model/schemas/usage';
import type { Bucket, Connection } from '@/lib/storage/connection/connection';
import { asHistory, objectAt } from '@/lib/storage/read/current-objects';
import { historyOf } from '@/lib/storage/read/history';
import { listedHistories } from '@/lib/storage/read/listings/listed-histories';
import { readFacts, readUploads } from './bucket-facts';
import { auditHead, type BucketIndex, findIndex, holdIndex, placeOf } from './bucket-index';
import { replaceRecords } from './chunks';
import { expectedWrites, forgetExpectedWrites } from './expected-writes';

const changingKeys = actionsWith('changesKey');
const changingUploads = actionsWith('changesUploads');
const changingFacts = actionsWith('changesSettings');

const entriesPerRound = 500;
const mostAwaited = 200;

/**
 * The console is not told when a presigned PUT arrives, so its key is checked until the object appears or the URL
 * expires.
 */
type Awaited = [key: string, since: string, until: string][];

async function recordsNow(bucket: Bucket, keys: string[]): Promise<KeyRecord[]> {
  const listed = await listedHistories(bucket, keys, 2);
  return pLimit(8).map(keys, async (key) => {
    const read = await readHistory(key, listed.get(key) ?? historyOf(bucket, key)).catch(
      async (error: unknown) => {
        if (!isProblem(error, 'unsupported', 'storage-denied')) throw error;
        const object = await objectAt(bucket, key);
        return readHistory(key, object ? asHistory(object) : []);
      },
    );
    return read.record;
  });
}

async function applyRecords(db: Queries, scanId: string, records: KeyRecord[]): Promise<void> {
  const prefixes = [...new Set(records.flatMap(({ key }) => foldersAbove(key)))];
  const tallies = new Map<string, Tally>();
  while (prefixes.length > 0) {
    const rows = await db
      .selectFrom('index_folders')
      .selectAll()
      .where('scan_id', '=', scanId)
      .where('prefix', 'in', prefixes.splice(0, 1000))
      .execute();
    for (const { prefix, tally } of rows) tallies.set(prefix, JSON.parse(tally) as Tally);
  }
  await replaceRecords(db, scanId, records, (record, replaced) => {
    record.scanned = baselineOf(replaced);
    inheritAge(record, replaced);
    for (const prefix of foldersAbove(record.key)) {
      const tally = tallies.get(prefix);
      if (!tally) break;
      const [out, added] = [replaced && tallyKey(tally, replaced, -1), tallyKey(tally, record)];
      const folder = folderTowards(prefix, record.key);
      if (folder)
        growFolder(tally, folder, {
          count: added.count + (out?.count ?? 0),
          bytes: added.bytes + (out?.bytes ?? 0),
        });
    }
  });
  for (const [prefix, tally] of tallies)
    await db
      .updateTable('index_folders')
      .set({ tally: JSON.stringify(tally) })
      .where((row) => row.and({ scan_id: scanId, prefix }))
      .execute();
}

type Change = Pick<Schema['audit'], 'seq' | 'action' | 'object_key'>;

async function changesFor(
  db: Database,
  { connection, bucket, audit_seq: after }: BucketIndex,
  head: number,
): Promise<Change[]> {
  if (after >= head) return [];
  return (
    db
      .selectFrom('audit')
      .select(['seq', 'action', 'object_key'])
      .where('seq', '>', after)
      .where('seq', '<=', head)
      // Written as an expression, so that the database uses the index on `seq` and does not scan all entries of the
      // bucket.
      .where(sql<string>`connection || '/' || bucket`, '=', `${connection}/${bucket}`)
      .where('action', 'in', [...changingKeys, ...changingUploads, ...changingFacts])
      .where('outcome', 'in', ['ok', 'failed'])
      .orderBy('seq')
      .limit(entriesPerRound)
      .execute()
  );
}

/** Returns whether more entries are waiting. */
async function round(bucket: Bucket): Promise<boolean> {
  const { db } = bucket.connection;
  const [index, head] = [await findIndex(bucket.connection, bucket.name), await auditHead(db)];
  if (!index) return false;
  const { scan_id: scanId } = index;
  const changes = await changesFor(db, index, head);
  const keysOf = (actions: string[]): string[] => [
    ...new Set(
      changes.flatMap(({ action, object_key: key }) => (key && actions.includes(action) ? [key] : [])),
    ),
  ];
  const promised = await expectedWrites(db, placeOf(bucket), entriesPerRound);
  const awaited: Awaited = [
    ...(JSON.parse(index.awaited) as Awaited),
    ...promised.map(({ key, since, until }): Awaited[number] => [key, since, until]),
  ];
  const now = new Date().toISOString();
  const records = await recordsNow(bucket, [
    ...new Set([...keysOf(changingKeys), ...awaited.map(([key]) => key)]),
  ]);
  const uploads: Schema['index_uploads'][] = [];
  const uploadKeys = keysOf(changingUploads);
  await pLimit(8).map(uploadKeys, (key) =>
    readUploads(bucket, scanId, key, (rows) => uploads.push(...rows.filter((row) => row.object_key === key))),
  );
  const facts = {
    ...(JSON.parse(index.facts) as Facts),
    ...(changes.some(({ action }) => changingFacts.includes(action)) && (await readFacts(bucket))),
  };

  const writtenAt = new Map(records.map(({ key, newest }) => [key, newest?.time]));
  const more = changes.length === entriesPerRound;
  await db.transaction().execute(async (transaction) => {
    await applyRecords(transaction, scanId, records);
    await forgetExpectedWrites(transaction, promised);
    if (uploadKeys.length > 0)
      await transaction
        .deleteFrom('index_uploads')
        .where('scan_id', '=', scanId)
        .where('object_key', 'in', uploadKeys)
        .execute();
    while (uploads.length > 0)
      await transaction.insertInto('index_uploads').values(uploads.splice(0, 1000)).execute();
    await transaction
      .updateTable('bucket_indexes')
      .set({
        audit_seq: (more && changes.at(-1)?.seq) || head,
        facts: JSON.stringify(facts),
        awaited: JSON.stringify(
          awaited
            .filter(([key, since, until]) => (writtenAt.get(key) ?? '') < since && until > now)
            .slice(-mostAwaited),
        ),
      })
      .where((row) => row.and(placeOf(bucket)))
      .execute();
  });
  return more || promised.length === entriesPerRound;
}

/** Brings Strata's own changes into an index. The audit log is their record, so no write has to wait for the index. */
export async function catchUp(connection: Connection, index: BucketIndex): Promise<void> {
  const { db } = connection;
  const head = await auditHead(db);
  const awaits = index.awaited !== '[]' || (await expectedWrites(db, index, 1)).length > 0;
  if (!awaits && (await changesFor(db, index, head)).length === 0) {
    // The position is saved only after a large part of the log was read, to avoid a write on every read.
    if (head - index.audit_seq > entriesPerRound)
      await db
        .updateTable('bucket_indexes')
        .set({ audit_seq: head })
        .where((row) => row.and({ scan_id: index.scan_id, audit_seq: index.audit_seq }))
        .execute();
    return;
  }
  const bucket = await connection.bucket(index.bucket);
  while (await holdIndex(bucket, () => round(bucket)));
}

const timeoutMs = 3000;

/** A bucket's index, with what Strata has written up to now. Slow or failing storage leaves it `behind`, but readable. */
export async function currentIndex(
  connection: Connection,
  bucket: string,
): Promise<(BucketIndex & { behind: boolean }) | undefined> {
  const before = await findIndex(connection, bucket);
  if (!before) return undefined;
  const behind = await new Promise<boolean>((answer) => {
    const timer = setTimeout(answer, timeoutMs, true);
    void connection.transport.stallDetector
      .unlessStalled(catchUp(connection, before))
      .then(
        () => answer(false),
        () => answer(true),
      )
      .finally(() => clearTimeout(timer));
  });
  const index = await findIndex(connection, bucket);
  return index && { ...index, behind };
}
