import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import type { ObjectHeaders } from '@/lib/model/schemas/object';
import type { Bucket } from './connection';
import { customerKeyInput } from './customer-key';
import { addressOf, headersOf, type ObjectState } from './object-state';

export interface Content {
  body: Readable;
  headers: ObjectHeaders;
  length?: number;
  /** The Content-Range, where storage sent a part. */
  range?: string;
}

/**
 * The bytes of exactly this state, as stored: an overwrite since it was read fails rather than mixes. `whole` reads them
 * at once, which frees the socket for a caller that will come to them later.
 */
export async function readContent(
  bucket: Bucket,
  state: Pick<ObjectState, 'key' | 'versionId' | 'etag'>,
  { range, signal, whole }: { range?: string; signal?: AbortSignal; whole?: boolean } = {},
): Promise<Content> {
  const input = {
    ...addressOf(bucket, state),
    ...customerKeyInput(bucket),
    IfMatch: `"${state.etag}"`,
    Range: range,
  };
  const reply = await bucket.client.send(new GetObjectCommand(input), { abortSignal: signal });
  const stream = reply.Body as Readable;
  const body = whole ? Readable.from(await buffer(stream), { objectMode: false }) : stream;
  return { body, headers: headersOf(reply), length: reply.ContentLength, range: reply.ContentRange };
}
