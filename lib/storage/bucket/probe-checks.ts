import {
  CompleteMultipartUploadCommand,
  CopyObjectCommand,
  DeleteObjectCommand,
  GetObjectLegalHoldCommand,
  PutObjectCommand,
  PutObjectLegalHoldCommand,
} from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { isProblem, type Problem } from '@/lib/model/problem';
import type { ConditionalWrite, Finding } from '@/lib/model/schemas/probe';
import { md5Of } from '../connection/md5';
import { readSetting } from '../connection/optional-read';
import { storageProblem } from '../connection/storage-problem';
import { bareEtag, copySource } from '../read/wire-text';
import { multipartAddress, sendPart } from '../write/multipart';
import type { S3Condition } from '../write/write';
import type { Scratch } from './probe-scratch';

type Write = (scratch: Scratch, name: string, condition: S3Condition) => Promise<unknown>;

const sourceOf = (scratch: Scratch, name: string): string =>
  copySource(scratch.bucket.name, scratch.at(name).Key, null);

const writes: Record<string, Write> = {
  put: (scratch, name, condition) => scratch.put(name, condition),
  complete: async (scratch, name, condition) => {
    const { bucket } = scratch;
    const [upload, body] = [await scratch.beginUpload(name), scratch.freshBody()];
    const { etag } = await sendPart(bucket, upload, { number: 1, size: body.length, md5: md5Of(body), body });
    const MultipartUpload = { Parts: [{ PartNumber: 1, ETag: `"${etag}"` }] };
    await bucket.committer.send(
      new CompleteMultipartUploadCommand({
        ...multipartAddress(bucket, upload),
        MultipartUpload,
        ...condition,
      }),
    );
  },
  copy: async (scratch, name, condition) => {
    await scratch.put(`${name}-source`);
    const CopySource = sourceOf(scratch, `${name}-source`);
    await scratch.bucket.committer.send(
      new CopyObjectCommand({ ...scratch.at(name), CopySource, ...condition }),
    );
  },
  delete: (scratch, name, { IfMatch }) =>
    scratch.bucket.committer.send(new DeleteObjectCommand({ ...scratch.at(name), IfMatch })),
};

/** Returns storage's refusal, if there is one. An outage says nothing about the bucket, and ends the test. */
function refusalOf(request: Promise<unknown> | undefined): Promise<Problem | undefined> {
  return Promise.resolve(request).then(
    () => undefined,
    (error: unknown) => {
      if (!isProblem(error) || error.code === 'storage-failed') throw error;
      return error;
    },
  );
}

const answered = ({ storage }: Problem): string => [storage?.status, storage?.code].filter(Boolean).join(' ');

/** A condition is enforced if a wrong one gets 412 and changes nothing, and a right one goes through. */
export async function checkCondition(scratch: Scratch, check: ConditionalWrite): Promise<Finding> {
  const [operation = '', intent] = check.split('-');
  const write = (condition: S3Condition): Promise<Problem | undefined> =>
    refusalOf(writes[operation]?.(scratch, check, condition));
  const etagNow = async (): Promise<string> => bareEtag((await scratch.head(check))?.ETag);
  await scratch.put(check);
  const etag = await etagNow();

  const wrong = await write(intent === 'create' ? { IfNoneMatch: '*' } : { IfMatch: `"${'0'.repeat(32)}"` });
  if (!wrong || (await etagNow()) !== etag)
    return { outcome: 'ignored', detail: 'It went through although its condition was false.' };
  if (wrong.code !== 'stale')
    return { outcome: 'unsupported', detail: `Storage answered the condition with ${answered(wrong)}.` };

  // In a versioned bucket this leaves a marker on top, which has to count as absent.
  if (intent === 'create') await scratch.bucket.client.send(new DeleteObjectCommand(scratch.at(check)));
  const right = await write(intent === 'create' ? { IfNoneMatch: '*' } : { IfMatch: `"${etag}"` });
  if (right)
    return { outcome: 'broken', detail: `A true condition was refused too, with ${answered(right)}.` };
  return { outcome: 'enforced', detail: 'A false condition was refused, and a true one went through.' };
}

/** Adds headers to a presigned PUT, as whoever holds one could. */
export async function checkUnsignedHeaders(scratch: Scratch): Promise<Finding> {
  const { client, connection } = scratch.bucket;
  const put = async (name: string, body: Buffer, headers: Record<string, string>): Promise<number> => {
    const command = new PutObjectCommand({ ...scratch.at(name), ContentMD5: md5Of(body) });
    const url = new URL(await getSignedUrl(client, command, { expiresIn: 300 }));
    const reply = await connection.transport
      .plain('PUT', url, { body, headers: { 'content-md5': md5Of(body), ...headers } })
      .catch((error: unknown) => {
        throw storageProblem(error, url.host);
      });
    return reply.status;
  };
  const plain = await put('presigned', scratch.freshBody(), {});
  if (plain >= 300)
    return { outcome: 'broken', detail: `A presigned PUT was refused as it stood, with ${plain}.` };

  const statuses = [
    await put('unsigned-metadata', scratch.freshBody(), { 'x-amz-meta-probe': 'unsigned' }),
    await put('unsigned-copy', Buffer.alloc(0), { 'x-amz-copy-source': sourceOf(scratch, 'presigned') }),
  ];
  const [marked, copied] = [await scratch.head('unsigned-metadata'), await scratch.head('unsigned-copy')];
  if (copied?.ContentLength)
    return {
      outcome: 'ignored',
      detail: 'An unsigned header was honoured: it turned an upload into a copy of another object.',
    };
  if (marked?.Metadata?.probe)
    return { outcome: 'ignored', detail: 'An unsigned header was honoured: it set the object’s metadata.' };
  if (marked || copied || statuses.some((status) => status !== 400 && status !== 403)) {
    return { outcome: 'ignored', detail: 'Unsigned headers were not refused, so some may be honoured.' };
  }
  return { outcome: 'enforced', detail: 'A URL with headers that it had not signed was refused.' };
}

export async function checkCopyIsUnlocked(scratch: Scratch): Promise<Finding> {
  const { client } = scratch.bucket;
  const hold = (Status: 'ON' | 'OFF'): Promise<unknown> =>
    client.send(new PutObjectLegalHoldCommand({ ...scratch.at('held'), LegalHold: { Status } }));
  await scratch.put('held');
  // A hold is placed only once it is plain that these keys can lift one.
  if (await refusalOf(hold('OFF')))
    return { outcome: 'untested', detail: 'The connection’s keys may not change holds.' };
  scratch.expectHold('held', 'held-copy');
  await hold('ON');
  await scratch.bucket.committer.send(
    new CopyObjectCommand({ ...scratch.at('held-copy'), CopySource: sourceOf(scratch, 'held') }),
  );
  const { state, value } = await readSetting(
    async () => (await client.send(new GetObjectLegalHoldCommand(scratch.at('held-copy')))).LegalHold?.Status,
  );
  if (state === 'denied') return { outcome: 'untested', detail: 'The connection’s keys may not read holds.' };
  return value === 'ON'
    ? { outcome: 'ignored', detail: 'The copy of a held object was held too.' }
    : { outcome: 'enforced', detail: 'The copy of a held object had no hold.' };
}

export async function checkChecksum(scratch: Scratch): Promise<Finding> {
  const refusal = await refusalOf(scratch.put('checksum', { ContentMD5: md5Of(scratch.freshBody()) }));
  if (refusal && refusal.code !== 'invalid')
    return { outcome: 'unsupported', detail: `Storage answered with ${answered(refusal)}.` };
  return refusal
    ? {
        outcome: 'enforced',
        detail: `Bytes that did not match their MD5 were refused, with ${answered(refusal)}.`,
      }
    : { outcome: 'ignored', detail: 'Bytes that did not match their MD5 were stored.' };
}
