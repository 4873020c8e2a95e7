import type { PutObjectCommandInput } from '@aws-sdk/client-s3';
import { algorithmAmong, type ChecksumAlgorithm } from '@/lib/model/objects/checksum-algorithms';
import { Problem } from '@/lib/model/problem';
import type { ObjectHeaders } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { refuseIfUnknown } from '../connection/optional-read';
import type { ObjectHead, ObjectState } from '../read/object-state';
import { storedChecksums } from '../read/stored-checksums';
import { resendableMetadata, tagQuery } from '../read/wire-text';
import { type Acl, readWiderAcl } from './object-acl';
import type { Lock } from './protection';

/** How and where an object is stored. Plans and uploads keep it in the database, so these names stay. */
interface Placement {
  StorageClass?: string;
  ServerSideEncryption?: string;
  SSEKMSKeyId?: string;
  BucketKeyEnabled?: boolean;
  WebsiteRedirectLocation?: string;
}

/** The SDK lists the classes and algorithms that AWS has, and other servers have their own. */
export const placementInput = (placement: Placement = {}): Pick<PutObjectCommandInput, keyof Placement> =>
  placement as Pick<PutObjectCommandInput, keyof Placement>;

/** Everything about an object but its bytes. */
export interface Attributes {
  headers: ObjectHeaders;
  metadata?: Record<string, string>;
  tags?: Record<string, string>;
  placement?: Placement;
  /** Kept by an edit. */
  checksumAlgorithm?: ChecksumAlgorithm;
  /** Set only on request, because a version never inherits a lock. */
  lock?: Lock;
  /** Kept by an edit, and set after the write. */
  acl?: Acl;
}

/** What a copy resets unless it is asked for again. */
export function placementOf({ head }: ObjectHead): Placement {
  const { StorageClass, ServerSideEncryption, SSEKMSKeyId, BucketKeyEnabled, WebsiteRedirectLocation } = head;
  return { StorageClass, ServerSideEncryption, SSEKMSKeyId, BucketKeyEnabled, WebsiteRedirectLocation };
}

export function refuseIfCustomerKey(state: ObjectHead): void {
  if (!state.needsCustomerKey) return;
  throw new Problem(
    'conflict',
    'This version is encrypted with a customer key, so Strata cannot write it again. Download it with its key, and upload it.',
  );
}

export function attributesOf(state: ObjectState): Attributes {
  refuseIfCustomerKey(state);
  if (state.tags.state === 'denied' && state.head.TagCount !== 0) {
    throw new Problem(
      'storage-denied',
      'The connection’s keys may not read this object’s tags, so writing it again would lose them. Allow s3:GetObjectTagging, or upload a new file instead.',
    );
  }
  if (state.head.TagCount !== 0) refuseIfUnknown(state.tags, 'This object’s tags');
  return {
    headers: state.headers,
    metadata: resendableMetadata(state.metadata),
    tags: state.tags.value,
    placement: placementOf(state),
  };
}

/** What an edit keeps: all that a copy does, the checksum algorithm, and who may read the object. */
export async function keptByEdit(bucket: Bucket, state: ObjectState): Promise<Attributes> {
  const attributes = attributesOf(state);
  const [acl, checksums] = await Promise.all([readWiderAcl(bucket, state), storedChecksums(bucket, state)]);
  return { ...attributes, acl, checksumAlgorithm: algorithmAmong(checksums.value) };
}

export function attributeInput({
  headers,
  metadata,
  tags,
  placement,
  lock,
  checksumAlgorithm,
}: Attributes): Omit<PutObjectCommandInput, 'Bucket' | 'Key'> & { ExpiresString?: string } {
  return {
    ContentType: headers.contentType,
    ContentEncoding: headers.contentEncoding,
    ContentDisposition: headers.contentDisposition,
    ContentLanguage: headers.contentLanguage,
    CacheControl: headers.cacheControl,
    ExpiresString: headers.expires,
    ChecksumAlgorithm: checksumAlgorithm,
    Metadata: metadata,
    Tagging: tags && tagQuery(tags),
    ...placementInput(placement),
    ObjectLockMode: lock?.retention?.mode,
    ObjectLockRetainUntilDate: lock?.retention ? new Date(lock.retention.until) : undefined,
    ObjectLockLegalHoldStatus: lock?.legalHold ? 'ON' : undefined,
  };
}

/** Whether it has anything that some server accepts on a plain PUT and then drops. */
export function needsReadBack({ metadata = {}, tags, lock, placement = {} }: Attributes): boolean {
  return (
    Boolean(tags ?? lock ?? placement.StorageClass ?? placement.ServerSideEncryption) ||
    Object.keys(metadata).length > 0
  );
}
