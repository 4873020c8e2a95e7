import { isDeepStrictEqual } from 'node:util';
import { type PutObjectCommandInput, PutObjectTaggingCommand } from '@aws-sdk/client-s3';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ObjectHeaders, WriteResult } from '@/lib/model/schemas/object';
import type { Bucket } from './connection';
import type { Written } from './guarded-write';
import { addressOf, type ObjectState, readState } from './object-state';
import { resendableMetadata, tagQuery } from './wire-text';

type Placement = Pick<
  PutObjectCommandInput,
  'StorageClass' | 'ServerSideEncryption' | 'SSEKMSKeyId' | 'BucketKeyEnabled' | 'WebsiteRedirectLocation'
>;

/** Everything about an object but its bytes and its locks. */
export interface Attributes {
  headers: ObjectHeaders;
  metadata?: Record<string, string>;
  tags?: Record<string, string>;
  placement?: Placement;
}

/** What a copy resets unless it is asked for again. */
export function placementOf({ head }: ObjectState): Placement {
  const { StorageClass, ServerSideEncryption, SSEKMSKeyId, BucketKeyEnabled, WebsiteRedirectLocation } = head;
  return { StorageClass, ServerSideEncryption, SSEKMSKeyId, BucketKeyEnabled, WebsiteRedirectLocation };
}

export function attributesOf(state: ObjectState): Attributes {
  if (state.tags.state === 'denied' && state.head.TagCount !== 0) {
    throw new Problem(
      'storage-denied',
      'The connection’s keys may not read this object’s tags, so writing it again would lose them. Allow s3:GetObjectTagging, or upload a new file instead.',
    );
  }
  return {
    headers: state.headers,
    metadata: resendableMetadata(state.head.Metadata ?? {}),
    tags: state.tags.value,
    placement: placementOf(state),
  };
}

export function attributeInput({
  headers,
  metadata,
  tags,
  placement,
}: Attributes): Omit<PutObjectCommandInput, 'Bucket' | 'Key'> {
  const expires = Date.parse(headers.expires ?? '');
  return {
    ContentType: headers.contentType,
    ContentEncoding: headers.contentEncoding,
    ContentDisposition: headers.contentDisposition,
    ContentLanguage: headers.contentLanguage,
    CacheControl: headers.cacheControl,
    // The SDK can send only a date. HTTP reads any other value as "expired already", which the epoch says too.
    Expires: headers.expires === undefined ? undefined : new Date(Number.isNaN(expires) ? 0 : expires),
    Metadata: metadata,
    Tagging: tags && tagQuery(tags),
    ...placement,
  };
}

/** Reads a new version back for its revision, and sets its tags again where the server dropped them. */
export async function readBack(
  bucket: Bucket,
  key: string,
  written: Written,
  tags: Attributes['tags'],
): Promise<WriteResult> {
  const ref = { key, versionId: written.versionId === 'null' ? undefined : written.versionId };
  try {
    let state = await readState(bucket, ref);
    if (tags && !isDeepStrictEqual(state.tags.value ?? {}, tags)) {
      const TagSet = Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
      await bucket.client.send(
        new PutObjectTaggingCommand({ ...addressOf(bucket, state), Tagging: { TagSet } }),
      );
      state = await readState(bucket, ref);
    }
    return { revision: state.revision, versionId: state.versionId, warning: written.warning };
  } catch (error) {
    if (!isProblem(error)) throw error;
    // The write itself succeeded, and must not be reported as a failure. No object has this revision.
    const warning = `The object was written, but could not be read back to check it. ${error.message}`;
    return { revision: 'unknown', versionId: written.versionId ?? null, warning };
  }
}
