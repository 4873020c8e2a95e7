import type { Readable } from 'node:stream';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import type { Bucket } from './connection';
import { addressOf, type ObjectState } from './object-state';

export interface Content {
  body: Readable;
  length?: number;
  /** The Content-Range, where storage sent a part. */
  range?: string;
}

/** The bytes of exactly this state, as stored: an overwrite since it was read fails rather than mixes. */
export async function readContent(
  bucket: Bucket,
  state: ObjectState,
  { range, signal }: { range?: string; signal?: AbortSignal } = {},
): Promise<Content> {
  const reply = await bucket.client.send(
    new GetObjectCommand({ ...addressOf(bucket, state), IfMatch: `"${state.etag}"`, Range: range }),
    { abortSignal: signal },
  );
  return { body: reply.Body as Readable, length: reply.ContentLength, range: reply.ContentRange };
}
