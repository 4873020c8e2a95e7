import { GetBucketEncryptionCommand } from '@aws-sdk/client-s3';
import type { Database } from '@/lib/db/database';
import { partCount, type PartPlan, partRange } from '@/lib/model/objects/parts';
import { Problem } from '@/lib/model/problem';
import { isUnreadable } from '@/lib/model/unreadable';
import type { Bucket } from '../connection/connection';
import { etagOfMd5 } from '../connection/md5';
import { readSetting } from '../connection/optional-read';
import type { ObjectState } from '../read/object-state';
import { digestOf, hasOpaqueEtag } from '../read/same-content';
import { type Multipart, multipartEtag, type StoredPart, storedParts } from '../write/multipart';

interface PartedUpload extends PartPlan {
  id: string;
  multipart?: Multipart;
  result?: unknown;
}

export interface PlannedPart {
  number: number;
  size: number;
  md5: string;
}

function plannedRows(
  db: Database,
  { id }: PartedUpload,
  numbers?: number[],
): Promise<{ number: number; md5: string; replaced_etag: string | null }[]> {
  const rows = db.selectFrom('upload_parts').selectAll().where('upload_id', '=', id).orderBy('number');
  return (numbers ? rows.where('number', 'in', numbers) : rows).execute();
}

/** The stored ETags of the parts that are now planned with other bytes. An opaque ETag would not show them as outdated. */
async function outdatedEtags(
  db: Database,
  bucket: Bucket,
  upload: PartedUpload,
  wanted: Map<number, string>,
): Promise<Map<number, string | null>> {
  const earlier = await plannedRows(db, upload, [...wanted.keys()]);
  const etags = new Map(earlier.map(({ number, replaced_etag }) => [number, replaced_etag]));
  const changed = earlier.filter(({ number, md5 }) => wanted.get(number) !== md5).map(({ number }) => number);
  if (changed.length === 0 || !upload.multipart) return etags;
  for await (const { number, etag } of storedParts(bucket, upload.multipart))
    if (changed.includes(number)) etags.set(number, etag);
  return etags;
}

/** Notes what each part will hold, so that the completion does not have to take storage's word for it. */
export async function planParts(
  db: Database,
  bucket: Bucket,
  upload: PartedUpload,
  parts: Omit<PlannedPart, 'size'>[],
): Promise<PlannedPart[]> {
  const count = partCount(upload);
  const stray = parts.find(({ number }) => number > count);
  if (stray) throw new Problem('invalid', `There is no part ${stray.number}: this upload has ${count}.`);
  const wanted = new Map(parts.map(({ number, md5 }) => [number, md5]));
  if (wanted.size < parts.length) throw new Problem('invalid', 'A part number appears twice.');
  const outdated = await outdatedEtags(db, bucket, upload, wanted);
  await db
    .insertInto('upload_parts')
    .values(
      parts.map(({ number, md5 }) => ({
        upload_id: upload.id,
        number,
        md5,
        replaced_etag: outdated.get(number) ?? null,
      })),
    )
    .onConflict((clash) =>
      clash.columns(['upload_id', 'number']).doUpdateSet((row) => ({
        md5: row.ref('excluded.md5'),
        replaced_etag: row.ref('excluded.replaced_etag'),
      })),
    )
    .execute();
  return parts.map(({ number, md5 }) => {
    const { start, end } = partRange(upload, number);
    return { number, md5, size: end - start };
  });
}

/** MinIO does not say at the start of an upload that the bucket's default is KMS. */
async function mayHaveOpaqueEtags(bucket: Bucket): Promise<boolean> {
  if (!bucket.connection.provider.plainEtagsAreMd5) return true;
  const { state, value = [] } = await readSetting(
    async () =>
      (await bucket.client.send(new GetBucketEncryptionCommand({ Bucket: bucket.name })))
        .ServerSideEncryptionConfiguration?.Rules,
  );
  return (
    isUnreadable(state) ||
    value.some((rule) => rule.ApplyServerSideEncryptionByDefault?.SSEAlgorithm?.startsWith('aws:kms'))
  );
}

/**
 * The parts that storage holds with the size and the MD5 that were planned. Where ETags are not MD5s, the evidence is
 * the request itself: a part can be sent only with its planned MD5, which storage checks.
 */
export async function arrivedParts(
  db: Database,
  bucket: Bucket,
  upload: PartedUpload,
): Promise<(PlannedPart & StoredPart)[]> {
  if (!upload.multipart || upload.result) return [];
  const planned = new Map((await plannedRows(db, upload)).map((row) => [row.number, row]));
  const [matching, others]: [(PlannedPart & StoredPart)[], (PlannedPart & StoredPart)[]] = [[], []];
  for await (const part of storedParts(bucket, upload.multipart)) {
    const row = planned.get(part.number);
    const { start, end } = partRange(upload, part.number);
    if (!row || part.size !== end - start) continue;
    if (part.etag === etagOfMd5(row.md5)) matching.push({ ...part, md5: row.md5 });
    else if (part.etag !== row.replaced_etag) others.push({ ...part, md5: row.md5 });
  }
  // One ETag that is an MD5 shows that the others should be too.
  const areOpaque =
    upload.multipart.opaqueEtags ||
    (matching.length === 0 && others.length > 0 && (await mayHaveOpaqueEtags(bucket)));
  return [...matching, ...(areOpaque ? others : [])].sort((a, b) => a.number - b.number);
}

/** Whether an object is made of exactly the planned parts. Where its ETag cannot tell, its bytes are read. */
export async function holdsPlannedParts(
  db: Database,
  bucket: Bucket,
  upload: PartedUpload,
  found: ObjectState,
): Promise<boolean> {
  const planned = await plannedRows(db, upload);
  if (found.size !== upload.size || planned.length !== partCount(upload)) return false;
  if (found.etag === multipartEtag(planned.map(({ md5 }) => etagOfMd5(md5)))) return true;
  if (!hasOpaqueEtag(bucket, found) || found.needsCustomerKey) return false;
  for (const { number, md5 } of planned) {
    const { start, end } = partRange(upload, number);
    if ((await digestOf([bucket, found], 'md5', `bytes=${start}-${end - 1}`)) !== etagOfMd5(md5))
      return false;
  }
  return true;
}
