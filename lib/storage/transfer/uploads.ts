import { randomUUID } from 'node:crypto';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import type { Condition } from '@/lib/model/condition';
import { partCount, type PartPlan } from '@/lib/model/objects/parts';
import { isProblem, Problem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import type { UploadProgress } from '@/lib/model/schemas/upload';
import type { Bucket } from '../connection/connection';
import { partSizeOn } from '../connection/presets/part-size';
import type { Attributes } from '../object/attributes';
import { findState } from '../read/object-state';
import { expectState } from '../write/guarded-write';
import { abortMultipart, beginMultipart, completeMultipart, type Multipart } from '../write/multipart';
import { readBack } from '../write/read-back';
import { writeObject } from '../write/write-object';
import { arrivedParts, holdsPlannedParts } from './upload-parts';

interface Plan extends PartPlan {
  condition: Condition;
  attributes: Attributes;
  /** An empty file has no parts, and so no multipart upload. */
  multipart?: Multipart;
  needsCustomerKey?: boolean;
}

export interface Upload extends Plan {
  id: string;
  ownerId: string;
  connection: string;
  bucket: string;
  key: string;
  result?: WriteResult;
}

export async function beginUpload(
  db: Database,
  bucket: Bucket,
  wanted: Pick<Upload, 'ownerId' | 'key' | 'size' | 'condition' | 'attributes'>,
): Promise<{ id: string; partSize: number }> {
  const { ownerId, key, size, condition, attributes } = wanted;
  const partSize = partSizeOn(bucket.connection.provider, size);
  await expectState(bucket, key, condition);
  const multipart = size > 0 ? await beginMultipart(bucket, key, attributes) : undefined;
  const plan: Plan = {
    size,
    partSize,
    condition,
    attributes,
    multipart,
    needsCustomerKey: bucket.customerKey !== undefined,
  };
  const id = randomUUID();
  await db
    .insertInto('uploads')
    .values({
      id,
      owner_id: ownerId,
      connection: bucket.connection.id,
      bucket: bucket.name,
      object_key: key,
      plan: JSON.stringify(plan),
      created_at: new Date().toISOString(),
    })
    .execute();
  return { id, partSize: plan.partSize };
}

function uploadOf(row: Schema['uploads']): Upload {
  const { id, owner_id: ownerId, connection, bucket, object_key: key } = row;
  const result = row.result ? (JSON.parse(row.result) as WriteResult) : undefined;
  return { ...(JSON.parse(row.plan) as Plan), id, ownerId, connection, bucket, key, result };
}

export const noSuchUpload = (): Problem =>
  new Problem('not-found', 'There is no such upload. It may have been cancelled.');

export async function readUpload(db: Database, id: string): Promise<Upload> {
  const row = await db.selectFrom('uploads').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw noSuchUpload();
  return uploadOf(row);
}

/** The incomplete uploads of these keys. */
export async function uploadsOfKeys(db: Database, bucket: Bucket, keys: string[]): Promise<Upload[]> {
  if (keys.length === 0) return [];
  const rows = await db
    .selectFrom('uploads')
    .selectAll()
    .where((row) => row.and({ connection: bucket.connection.id, bucket: bucket.name, result: null }))
    .where('object_key', 'in', keys)
    .execute();
  return rows.map(uploadOf);
}

/** A part or an empty file that was meant to be encrypted must never go without its key. */
export function checkCustomerKey(bucket: Bucket, upload: Upload): void {
  if (Boolean(upload.needsCustomerKey) === (bucket.customerKey !== undefined)) return;
  const wrong = upload.needsCustomerKey
    ? 'with a customer key, so it needs'
    : 'without a customer key, so it cannot take';
  throw new Problem('invalid', `This upload was begun ${wrong} the Strata-Customer-Key header.`);
}

export function openMultipart(upload: Upload): Multipart {
  if (upload.result) throw new Problem('conflict', 'This upload is complete.');
  if (!upload.multipart) throw new Problem('invalid', 'An empty upload has no parts. Complete it as it is.');
  return upload.multipart;
}

export async function progressOf(db: Database, bucket: Bucket, upload: Upload): Promise<UploadProgress> {
  const parts = (await arrivedParts(db, bucket, upload)).map(({ number, size, md5 }) => ({
    number,
    size,
    md5,
  }));
  return { size: upload.size, partSize: upload.partSize, complete: upload.result !== undefined, parts };
}

/** The console may have stopped after storage completed the upload and before that was recorded. */
async function completedEarlier(
  db: Database,
  bucket: Bucket,
  upload: Upload,
): Promise<WriteResult | undefined> {
  const current = await findState(bucket, { key: upload.key });
  if (!current || !(await holdsPlannedParts(db, bucket, upload, current))) return undefined;
  return readBack(bucket, upload.key, { versionId: current.versionId ?? undefined }, upload.attributes);
}

async function commitUpload(db: Database, bucket: Bucket, upload: Upload): Promise<WriteResult> {
  const { key, condition, attributes, multipart } = upload;
  if (!multipart) {
    checkCustomerKey(bucket, upload);
    return writeObject(bucket, { key, condition, body: [], attributes: () => attributes });
  }
  const parts = await arrivedParts(db, bucket, upload);
  const lacking = partCount(upload) - parts.length;
  if (lacking > 0) {
    const gap = parts.findIndex(({ number }, index) => number !== index + 1);
    const first = (gap === -1 ? parts.length : gap) + 1;
    const others = lacking > 1 ? `, and so are ${lacking - 1} more` : '';
    throw new Problem(
      'conflict',
      `Part ${first} is missing or wrong${others}. Send the missing parts, then complete the upload.`,
    );
  }
  return completeMultipart(bucket, multipart, { parts, condition, attributes });
}

/**
 * Asking twice gives the same answer, so a caller whose reply was lost can simply ask again. A new
 * `condition` replaces the first, so that a name that was taken meanwhile does not cost the parts.
 */
export function completeUpload(
  db: Database,
  bucket: Bucket,
  id: string,
  condition?: Condition,
): Promise<WriteResult> {
  return bucket.connection.leases.hold(['upload', id], async () => {
    const upload = await readUpload(db, id);
    if (upload.result) return upload.result;
    const result = await commitUpload(db, bucket, {
      ...upload,
      condition: condition ?? upload.condition,
    }).catch(async (error: unknown) => {
      const earlier = isProblem(error, 'gone') ? await completedEarlier(db, bucket, upload) : undefined;
      if (!earlier) throw error;
      return earlier;
    });
    await db
      .updateTable('uploads')
      .set({ result: JSON.stringify(result) })
      .where('id', '=', id)
      .execute();
    await db.deleteFrom('upload_parts').where('upload_id', '=', id).execute();
    return result;
  });
}

export function cancelUpload(db: Database, bucket: Bucket, id: string): Promise<void> {
  return bucket.connection.leases.hold(['upload', id], async () => {
    const { multipart, result } = await readUpload(db, id);
    if (result) throw new Problem('conflict', 'This upload is complete, so it cannot be cancelled.');
    if (multipart) await abortMultipart(bucket, multipart);
    await db.deleteFrom('uploads').where('id', '=', id).execute();
  });
}
