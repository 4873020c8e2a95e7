import type { Condition } from '@/lib/model/condition';
import { MiB } from '@/lib/model/parts';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { BucketRef } from '../address';
import { api } from '../api';
import { findObject } from '../find-object';
import { decodeText, encodeText, type TextFormat } from './text-format';

export interface Text {
  text: string;
  format: TextFormat;
  gzip: boolean;
  /** The revision that the text was read from. */
  revision: string;
}

export type StoredText =
  | ({ state: 'text' } & Text)
  | { state: 'refused'; reason: string; revision: string }
  | { state: 'absent'; revision?: undefined };

// A draft of this size still fits the browser's storage, and a plain text field stays quick.
const mostBytes = 2 * MiB;
const tooLarge = (): Problem =>
  new Problem(
    'unsupported',
    'The editor opens files of up to 2 MiB. Download this one to edit it elsewhere.',
  );

/** The browser unpacks gzip on the way, so a small object can still be a large text. */
async function boundedBytes(response: Response, gzip: boolean): Promise<Uint8Array> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, stream) {
      size += piece.length;
      if (size > mostBytes) stream.error(tooLarge());
      else stream.enqueue(piece);
    },
  });
  try {
    return new Uint8Array(await new Response(response.body?.pipeThrough(bounded)).arrayBuffer());
  } catch {
    if (size > mostBytes) throw tooLarge();
    throw new Error(
      `The file did not arrive whole${gzip ? ', or is not the gzip that its header says' : ''}.`,
    );
  }
}

/** Undefined where the object changed between the two requests, so that its details describe other bytes. */
async function readText(
  params: BucketRef,
  object: ObjectDetails,
  signal?: AbortSignal,
): Promise<Text | undefined> {
  const { key, revision } = object;
  if (object.needsCustomerKey) {
    throw new Problem(
      'unsupported',
      'This file is encrypted with a customer key, which the editor does not have. Download it with its key to edit it elsewhere.',
    );
  }
  const encoding = object.headers.contentEncoding?.trim().toLowerCase() || 'identity';
  const gzip = encoding === 'gzip';
  if (!gzip && encoding !== 'identity') {
    throw new Problem(
      'unsupported',
      `This file is stored with the encoding "${encoding}", which the editor cannot write.`,
    );
  }
  if (object.size > mostBytes) throw tooLarge();
  const response = await api('GET /connections/{connection}/buckets/{bucket}/content', {
    params,
    query: { key },
    signal,
  });
  if (response.headers.get('etag')?.replace(/^W\/|"/g, '') !== revision) {
    await response.body?.cancel();
    return undefined;
  }
  return { ...decodeText(await boundedBytes(response, gzip)), gzip, revision };
}

export async function loadText(bucket: BucketRef, key: string, signal?: AbortSignal): Promise<StoredText> {
  for (let tries = 0; tries < 3; tries++) {
    const object = await findObject(bucket, { key }, signal);
    if (!object) return { state: 'absent' };
    try {
      const text = await readText(bucket, object, signal);
      if (text) return { state: 'text', ...text };
    } catch (error) {
      if (!isProblem(error, 'unsupported')) throw error;
      return { state: 'refused', reason: error.message, revision: object.revision };
    }
  }
  throw new Problem('conflict', 'This file kept changing while it was read.');
}

/** Gives the text as it is now stored. */
export async function saveText(
  params: BucketRef,
  key: string,
  text: Text,
  condition: Condition,
): Promise<Text> {
  const plain = new Blob([encodeText(text.text, text.format)]);
  const body = text.gzip
    ? await new Response(plain.stream().pipeThrough(new CompressionStream('gzip'))).blob()
    : plain;
  const { revision } = await api('PUT /connections/{connection}/buckets/{bucket}/content', {
    params,
    query: { key },
    body,
    condition,
    // The type counts only where the file is made anew; an edit keeps the stored one.
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      ...(text.gzip && { 'content-encoding': 'gzip' }),
    },
  });
  return { ...text, revision };
}
