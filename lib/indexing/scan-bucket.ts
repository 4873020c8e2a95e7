import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { raiseAlerts } from '@/lib/alerts/alerts';
import { listWatches } from '@/lib/alerts/watches';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { withLoss } from '@/lib/model/indexing/burst';
import {
  baselineOf,
  inheritAge,
  type KeyRecord,
  type Loss,
  readHistory,
} from '@/lib/model/indexing/key-record';
import { FolderTallies, storedIn } from '@/lib/model/indexing/tally';
import { compareKeys } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import type { Amount } from '@/lib/model/schemas/usage';
import type { Burst } from '@/lib/model/schemas/watch';
import { expireTraits } from '@/lib/storage/bucket/bucket-traits';
import { type Bucket, reachablePrefixes } from '@/lib/storage/connection/connection';
import { anyHistories } from '@/lib/storage/read/current-objects';
import { readFacts, readUploads } from './bucket-facts';
import { auditHead, findIndex, holdIndex, placeOf } from './bucket-index';
import { chunkRow, keysPerChunk, recordsIn } from './chunks';

/** A smaller folder has no stored totals. They are computed from its two or three chunks on request. */
const keysOfTalliedFolder = 1000;

interface Scanning {
  id: string;
  signal: AbortSignal;
  /** Runs a change in a transaction, if this scan is still wanted. `entries` is how many versions and markers it has read. */
  commit(
    entries: number,
    change: (transaction: Queries) => Promise<unknown>,
    stored?: Pick<Amount, 'bytes'>,
  ): Promise<unknown>;
}

/** The last scan's records, read in step with the listing. */
class PreviousScan {
  private records: KeyRecord[] = [];
  private at = 0;

  constructor(
    private chunks: ReturnType<typeof recordsIn> | undefined,
    private readonly onGone: (record: KeyRecord) => Promise<void>,
  ) {}

  /** Returns the record of this key, after reporting those before it. Without a key, it reports all that are left. */
  async seek(key?: string): Promise<KeyRecord | undefined> {
    while (this.chunks) {
      const record = this.records[this.at];
      if (!record) {
        const next = await this.chunks.next();
        if (next.done) this.chunks = undefined;
        else [this.records, this.at] = [next.value.records, 0];
        continue;
      }
      const order = key === undefined ? -1 : compareKeys(record.key, key);
      if (order > 0) break;
      this.at++;
      if (order === 0) return record;
      await this.onGone(record);
    }
    return undefined;
  }
}

/** Scans a bucket into a new index while the old one stays in use, and swaps the two at the end. */
export async function scanBucket(
  db: Database,
  bucket: Bucket,
  { id, signal, commit }: Scanning,
): Promise<void> {
  const place = placeOf(bucket);
  const [now, auditSeq, last, watches] = [
    new Date().toISOString(),
    await auditHead(db),
    await findIndex(bucket.connection, bucket.name),
    await listWatches(db, place),
  ];
  let entries = 0;
  await commit(entries, (transaction) => transaction.insertInto('index_scans').values({ id }).execute());

  const bursts = new Map<string, Burst>();
  const report = (key: string, loss: Loss | undefined): void => {
    if (!loss || !last) return;
    for (const { prefix } of watches)
      if (key.startsWith(prefix))
        bursts.set(prefix, withLoss(bursts.get(prefix), key, loss, { last: last.scanned_at, now }));
  };
  const earlier =
    last &&
    new PreviousScan(recordsIn(db, last.scan_id), async (record) =>
      report(record.key, (await readHistory(record.key, [], baselineOf(record))).loss),
    );

  const records: KeyRecord[] = [];
  const folders: Schema['index_folders'][] = [];
  const tallies = new FolderTallies('', ({ prefix, tally, keys }) => {
    if (keys >= keysOfTalliedFolder) folders.push({ scan_id: id, prefix, tally: JSON.stringify(tally) });
  });
  const save = async (transaction: Queries): Promise<void> => {
    if (records.length > 0)
      await transaction
        .insertInto('index_chunks')
        .values(chunkRow(id, records.splice(0)))
        .execute();
    if (folders.length > 0) await transaction.insertInto('index_folders').values(folders.splice(0)).execute();
  };

  let previous = '';
  let uploadsListed = true;
  for (const prefix of reachablePrefixes(bucket)) {
    for await (const { key, history } of anyHistories(bucket, prefix)) {
      if (compareKeys(key, previous) <= 0)
        throw new Problem(
          'unsupported',
          'This server does not list keys in order, which the index relies on.',
        );
      previous = key;
      const before = await earlier?.seek(key);
      const { record, loss } = await readHistory(key, history, baselineOf(before));
      inheritAge(record, before);
      report(key, loss);
      tallies.add(record);
      entries += record.old.reduce(
        (sum, [, , count]) => sum + count,
        record.markers + Number(!record.deleted),
      );
      if (records.push(record) < keysPerChunk) continue;
      signal.throwIfAborted();
      await yieldToEventLoop();
      await commit(entries, save);
    }
    const listed = await readUploads(bucket, id, prefix, (rows) =>
      commit(entries, (transaction) => transaction.insertInto('index_uploads').values(rows).execute()),
    );
    uploadsListed &&= listed;
  }
  await earlier?.seek();
  const top = tallies.finish();
  folders.push({ scan_id: id, prefix: '', tally: JSON.stringify(top) });
  const facts = JSON.stringify({ ...(await readFacts(bucket)), uploadsListed });

  // What Strata wrote since the scan began is in the audit log after `auditSeq`, and is applied to the new index too.
  const index = {
    endpoint: bucket.connection.endpoint,
    scan_id: id,
    scanned_at: now,
    audit_seq: auditSeq,
    facts,
  };
  const swap = async (transaction: Queries): Promise<void> => {
    await save(transaction);
    await transaction
      .insertInto('bucket_indexes')
      .values({ ...place, ...index, awaited: '[]', created_at: Date.now() })
      .onConflict((clash) => clash.columns(['connection', 'bucket']).doUpdateSet(index))
      .execute();
    await transaction
      .insertInto('usage_history')
      .values({
        ...place,
        time: now,
        current_bytes: top.current.bytes,
        noncurrent_bytes: top.noncurrent.bytes,
      })
      .execute();
    await raiseAlerts(transaction, place, bursts);
    await expireTraits(transaction, bucket);
  };
  await holdIndex(bucket, () => commit(entries, swap, storedIn(top)));
}
