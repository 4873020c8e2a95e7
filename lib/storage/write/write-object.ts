import { PutObjectCommand } from '@aws-sdk/client-s3';
import type { Condition } from '@/lib/model/condition';
import { Problem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { etagOfMd5, md5Of } from '../connection/md5';
import { partSizeOn } from '../connection/presets/part-size';
import { refuseBytesInMarker } from '../connection/unkept-keys';
import { attributeInput, type Attributes } from '../object/attributes';
import { customerKeyInput } from '../read/customer-key';
import { recordContent } from '../read/known-contents';
import { addressOf, type ObjectState } from '../read/object-state';
import { hasMd5 } from '../read/same-content';
import { bareEtag } from '../read/wire-text';
import { expectState, guardedWrite } from './guarded-write';
import {
  abortMultipart,
  beginMultipart,
  completeMultipart,
  type Multipart,
  sendPart,
  type StoredPart,
} from './multipart';
import { readBack } from './read-back';
import type { Write } from './write';

interface NewContent {
  key: string;
  condition: Condition;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Where it is known. A body of another length is refused. */
  size?: number;
  attributes(current: ObjectState | undefined): Attributes | Promise<Attributes>;
}

/** Cuts a stream into pieces of one size. Only the last may be shorter, and only an empty stream gives an empty one. */
async function* pieces(
  { body, size }: NewContent,
  pieceSize: number,
): AsyncGenerator<{ bytes: Buffer; last: boolean }> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let total = 0;
  for await (const chunk of body) {
    held.push(chunk);
    heldBytes += chunk.length;
    total += chunk.length;
    while (heldBytes > pieceSize) {
      const joined = Buffer.concat(held);
      held = [joined.subarray(pieceSize)];
      heldBytes -= pieceSize;
      yield { bytes: joined.subarray(0, pieceSize), last: false };
    }
  }
  if (size !== undefined && total !== size) {
    throw new Problem('invalid', `The body ended after ${total} of ${size} bytes. Nothing was written.`);
  }
  yield { bytes: Buffer.concat(held), last: true };
}

export function putOf(
  bucket: Bucket,
  content: Pick<NewContent, 'key' | 'condition' | 'attributes'>,
  bytes: Buffer,
): Write {
  const { key, condition } = content;
  const md5 = md5Of(bytes);
  return {
    key,
    condition,
    operation: 'put',
    commit: async (current, guard, options) => {
      if (bytes.length > 0) refuseBytesInMarker(bucket.connection.provider, key);
      const input = {
        ...attributeInput(await content.attributes(current)),
        ...customerKeyInput(bucket),
        Body: bytes,
        ContentMD5: md5,
      };
      const reply = await bucket.committer.send(
        new PutObjectCommand({ ...input, ...addressOf(bucket, { key }), ...guard }),
        options,
      );
      // A record of the MD5 would tell something about the bytes to someone who lacks the customer's key.
      if (!bucket.customerKey) await recordContent(bucket, bareEtag(reply.ETag), etagOfMd5(md5));
      return reply;
    },
    makes: ({ etag }) => etag === etagOfMd5(md5),
    recognises: (found) => hasMd5(bucket, found, bytes.length, md5),
  };
}

function putWhole(bucket: Bucket, content: NewContent, bytes: Buffer): Promise<WriteResult> {
  let used: Attributes | undefined;
  const write = putOf(
    bucket,
    { ...content, attributes: async (current) => (used = await content.attributes(current)) },
    bytes,
  );
  return guardedWrite(bucket, write, (written) => readBack(bucket, content.key, written, used));
}

/**
 * Writes a stream of any length, one piece in memory at a time. A long one goes in parts, so that its commit is a
 * short request and the revision can be compared just before it.
 */
export async function writeObject(bucket: Bucket, content: NewContent): Promise<WriteResult> {
  const { key, condition } = content;
  let begun: { multipart: Multipart; attributes: Attributes } | undefined;
  const parts: StoredPart[] = [];
  const { provider } = bucket.connection;
  try {
    for await (const { bytes: body, last } of pieces(content, partSizeOn(provider, content.size ?? 0))) {
      if (last && !begun) return await putWhole(bucket, content, body);
      if (!begun) {
        const attributes = await content.attributes(await expectState(bucket, key, condition));
        begun = { multipart: await beginMultipart(bucket, key, attributes), attributes };
      }
      const md5 = md5Of(body);
      parts.push(
        await sendPart(bucket, begun.multipart, { number: parts.length + 1, size: body.length, md5, body }),
      );
      if (last)
        return await completeMultipart(bucket, begun.multipart, {
          parts,
          condition,
          attributes: begun.attributes,
        });
      if (parts.length === provider.maxParts) break;
    }
    throw new Problem(
      'too-large',
      'The body is too long to send without a Content-Length. Nothing was written.',
    );
  } catch (error) {
    if (begun) await abortMultipart(bucket, begun.multipart).catch(() => undefined);
    throw error;
  }
}
