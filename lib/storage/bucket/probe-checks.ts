import {
  CopyObjectCommand,
  DeleteObjectCommand,
  GetObjectLegalHoldCommand,
  PutObjectCommand,
  PutObjectLegalHoldCommand,
} from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { Finding } from '@/lib/model/schemas/probe';
import { isUnreadable } from '@/lib/model/unreadable';
import { md5Of } from '../connection/md5';
import { readSetting } from '../connection/optional-read';
import { storageProblem } from '../connection/storage-problem';
import { bareEtag } from '../read/wire-text';
import { answered, refusalOf, sourceOf } from './probe-conditions';
import type { Scratch } from './probe-scratch';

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
  await scratch.bucket.client.send(
    new CopyObjectCommand({ ...scratch.at('held-copy'), CopySource: sourceOf(scratch, 'held') }),
  );
  const { state, value } = await readSetting(
    async () => (await client.send(new GetObjectLegalHoldCommand(scratch.at('held-copy')))).LegalHold?.Status,
  );
  if (isUnreadable(state)) return { outcome: 'untested', detail: 'The hold of the copy could not be read.' };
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

/** Restores and purges rely on this order. With fewer than three versions, moving the latest to the top would hide it. */
export async function checkListingOrder(scratch: Scratch): Promise<Finding> {
  const written: string[] = [];
  for (let count = 0; count < 3; count++) {
    await scratch.put('order');
    written.unshift(bareEtag((await scratch.head('order'))?.ETag));
  }
  await scratch.bucket.client.send(new DeleteObjectCommand(scratch.at('order')));
  const listed = (await scratch.versions('order')).flatMap(({ etag }) => etag ?? []);
  return listed.join() === written.join()
    ? { outcome: 'enforced', detail: 'Three versions of one key were listed newest first.' }
    : {
        outcome: 'ignored',
        detail:
          'Three versions of one key were listed in another order, so Strata will not use the history of this bucket.',
      };
}
