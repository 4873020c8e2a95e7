import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import { Problem } from '@/lib/model/problem';
import type { ObjectHeaders } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import type { TransportOptions } from '../connection/network/transport';
import { customerKeyInput } from './customer-key';
import { addressOf, headersOf, type ObjectState } from './object-state';
import { bareEtag } from './wire-text';

export interface Content {
  body: Readable;
  headers: ObjectHeaders;
  length?: number;
  /** The Content-Range, where storage sent a part. */
  range?: string;
}

type Version = Pick<ObjectState, 'key' | 'versionId' | 'etag'>;

interface ReadOptions {
  range?: string;
  signal?: AbortSignal;
  whole?: boolean;
  relayed?: boolean;
}

/**
 * Reads the stored bytes of exactly this state, and fails if the object was overwritten since. `whole` buffers them
 * at once, which frees the socket for a caller that will use them later.
 */
export async function readContent(
  bucket: Bucket,
  state: Version,
  { range, signal, whole, relayed }: ReadOptions = {},
): Promise<Content> {
  const input = {
    ...addressOf(bucket, state),
    ...customerKeyInput(bucket),
    // SeaweedFS compares the condition with the current version, even if the request names another.
    IfMatch: state.versionId === null ? `"${state.etag}"` : undefined,
    Range: range,
  };
  const options: TransportOptions = { abortSignal: signal, relayed };
  const reply = await bucket.client.send(new GetObjectCommand(input), options);
  const stream = reply.Body as Readable;
  if (reply.ETag !== undefined && bareEtag(reply.ETag) !== state.etag) {
    stream.destroy();
    throw new Problem('stale', 'The object changed after you read it. Nothing was overwritten.');
  }
  const body = whole ? Readable.from(await buffer(stream), { objectMode: false }) : stream;
  return { body, headers: headersOf(reply), length: reply.ContentLength, range: reply.ContentRange };
}

export type RelayedContent = Omit<Content, 'body'> & { body: AsyncIterable<Uint8Array> };

const maxReadsWithoutProgress = 4;

const firstByteOf = ({ range = '' }: Content): number => Number(/^bytes (\d+)-/.exec(range)?.[1] ?? 0);

/**
 * The same bytes for a caller who reads at their own pace. Storage and proxies close a connection that stands still, some
 * within seconds, so a body that breaks off is read on from where it stopped. Abort the signal to free an unread body.
 */
export async function relayContent(
  bucket: Bucket,
  state: Version,
  options: Omit<ReadOptions, 'relayed'> & { signal: AbortSignal },
): Promise<RelayedContent> {
  const { signal } = options;
  const first = await readContent(bucket, state, { ...options, relayed: true });
  async function* body(): AsyncGenerator<Uint8Array> {
    let position = firstByteOf(first);
    const end = position + (first.length ?? Infinity);
    for (let content = first, fruitless = 0; ;) {
      try {
        for await (const chunk of content.body as AsyncIterable<Uint8Array>) {
          position += chunk.length;
          fruitless = 0;
          yield chunk;
        }
        return;
      } catch (error) {
        if (position === end) return;
        if (signal.aborted || end === Infinity || ++fruitless === maxReadsWithoutProgress) throw error;
      }
      const range = `bytes=${position}-${end - 1}`;
      content = await readContent(bucket, state, { range, signal, relayed: true });
      if (firstByteOf(content) !== position || content.length !== end - position) {
        content.body.destroy();
        throw new Problem('storage-failed', 'Storage broke off a download, and would not continue it.');
      }
    }
  }
  return { ...first, body: body() };
}
