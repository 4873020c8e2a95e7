import { algorithmAmong } from '@/lib/model/objects/checksum-algorithms';
import { isGzip, typeBySignature } from '@/lib/model/objects/file-signatures';
import { MiB } from '@/lib/model/objects/parts';
import { requireUndoHeaders } from '@/lib/model/objects/require-undo';
import { contentCoding } from '@/lib/model/objects/serving';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { AttributeChange } from '@/lib/model/schemas/upload';
import type { BucketRef } from '../address';
import { api } from '../api';
import { gunzip, readUpTo, streamOf } from '../bytes';
import { contentSource, readStream, whyUnreadable } from '../content-source';
import { findObject } from '../find-object';
import { detectEncoding } from './detect-encoding';
import { readText, type TextFile } from './text-file';

/** The text of one revision. A file that does not exist yet has no `object`. */
export interface BaseText extends TextFile {
  certain: boolean;
  /** The bytes are stored compressed, with or without a header that says so. */
  gzip: boolean;
  object?: Pick<ObjectDetails, 'revision' | 'headers' | 'metadata' | 'tags'> &
    Pick<AttributeChange, 'storageClass' | 'checksumAlgorithm'>;
}

export type StoredText =
  | { state: 'text'; base: BaseText; revision: string }
  | { state: 'refused'; reason: string; revision: string }
  | { state: 'absent'; revision?: undefined };

export const newFile: BaseText = {
  bytes: new Uint8Array(),
  encoding: 'utf-8',
  text: '',
  certain: true,
  gzip: false,
};

const maxBytes = 16 * MiB;
const tooLarge = 'Text can be edited or compared up to 16 MiB. Download this file to work on it elsewhere.';

/** Refuses as `unsupported` whatever is not text, or could not be saved as it is stored. */
export async function readBase(
  bucket: BucketRef,
  object: ObjectDetails,
  signal?: AbortSignal,
): Promise<BaseText> {
  const { revision, headers, metadata, tags, storageClass } = object;
  refuseIf('unsupported', whyUnreadable(object) ?? (object.size > maxBytes ? tooLarge : undefined));
  const coding = contentCoding(headers);
  if (coding && /br|zstd|deflate|compress/.test(coding))
    throw new Problem(
      'unsupported',
      `This file is compressed with ${coding}, and only gzip can be opened here.`,
    );
  const stored = await readUpTo(await readStream(contentSource(bucket, object), signal), maxBytes);
  if (stored.end !== 'whole') throw new Error('The file did not arrive whole.');
  const gzip = isGzip(stored.bytes);
  const { bytes, end } = gzip ? await readUpTo(gunzip(streamOf(stored.bytes)), maxBytes) : stored;
  if (end === 'cut') throw new Problem('unsupported', tooLarge);
  if (end === 'broken') throw new Problem('unsupported', 'This gzip file is damaged.');
  // A save keeps every byte that was not typed, so a stray control character does no harm.
  const detected = detectEncoding(bytes, { ...headers, loosely: !typeBySignature(bytes) });
  const file = detected && readText(bytes, detected.encoding);
  if (!file) throw new Problem('unsupported', 'This is a binary file, not text.');
  return {
    ...file,
    certain: detected.certain,
    gzip,
    object: { revision, headers, metadata, tags, storageClass },
  };
}

/** The draft remembers the checksum algorithm, because the file may be deleted before the draft is saved. */
async function readEditable(
  params: BucketRef,
  object: ObjectDetails,
  signal?: AbortSignal,
): Promise<BaseText> {
  const query = { key: object.key };
  const [base, checksums] = await Promise.all([
    readBase(params, object, signal),
    api('GET /connections/{connection}/buckets/{bucket}/checksums', { params, query, signal }).catch(
      () => undefined,
    ),
  ]);
  return {
    ...base,
    object: base.object && { ...base.object, checksumAlgorithm: algorithmAmong(checksums?.values) },
  };
}

export async function loadText(bucket: BucketRef, key: string, signal?: AbortSignal): Promise<StoredText> {
  for (let tries = 0; tries < 3; tries++) {
    const object = await findObject(bucket, { key }, signal);
    if (!object) return { state: 'absent' };
    const { revision } = object;
    try {
      return { state: 'text', base: await readEditable(bucket, object, signal), revision };
    } catch (error) {
      if (isProblem(error, 'unsupported')) return { state: 'refused', reason: error.message, revision };
      if (!isProblem(error, 'stale', 'not-found')) throw error;
    }
  }
  throw new Problem('conflict', 'This file kept changing while it was read.');
}

/** Replaces the revision `over`, or without one creates the file. Returns the text as it is now stored. */
export async function saveText(
  params: BucketRef,
  key: string,
  base: BaseText,
  over: string | undefined,
  versioned: boolean,
): Promise<BaseText> {
  if (base.bytes.length > maxBytes)
    throw new Problem('too-large', 'The text has grown past 16 MiB, the most that the editor saves.');
  const plain = streamOf(base.bytes);
  const body = await new Response(
    base.gzip ? plain.pipeThrough(new CompressionStream('gzip')) : plain,
  ).blob();
  const { headers = {}, metadata = {}, tags, storageClass, checksumAlgorithm } = base.object ?? {};
  const { contentEncoding, ...otherHeaders } = headers;
  // A request's header cannot carry text beyond ASCII, so such a type is set with the other attributes.
  const contentType = /^[ -~]*$/.test(headers.contentType ?? '') ? headers.contentType : undefined;
  const request = { params, query: { key } };
  let { revision } = await api('PUT /connections/{connection}/buckets/{bucket}/content', {
    ...request,
    body,
    condition: over ? { expect: 'revision', revision: over } : { expect: 'absent' },
    headers: {
      ...requireUndoHeaders(versioned && over !== undefined),
      ...(contentType && { 'content-type': contentType }),
      ...(contentEncoding && { 'content-encoding': contentEncoding }),
    },
  });
  // The server keeps these attributes on an edit, but a deleted file that is created again must have them set.
  if (!over && base.object) {
    ({ revision } = await api('PATCH /connections/{connection}/buckets/{bucket}/object', {
      ...request,
      body: {
        headers: otherHeaders,
        metadata,
        tags: tags ?? undefined,
        storageClass,
        checksumAlgorithm,
        exactHeaders: true,
      },
      condition: { expect: 'revision', revision },
    }));
  }
  return {
    ...base,
    object: { revision, headers, metadata, tags: tags ?? {}, storageClass, checksumAlgorithm },
  };
}
