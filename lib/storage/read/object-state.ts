import { GetObjectTaggingCommand, HeadObjectCommand, PutObjectTaggingCommand } from '@aws-sdk/client-s3';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ObjectHeaders, ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { readSetting, type Setting } from '../connection/optional-read';
import { historyOf } from './history';
import { isUnlisted } from './listings/is-unlisted';
import { revisionOf } from './revision';
import { bareEtag, fromRawBytes } from './wire-text';

/** The headers of storage's reply to a HEAD that lib/storage itself needs. Other folders use the fields of `ObjectState`. */
interface HeadFields {
  VersionId?: string;
  ETag?: string;
  ContentLength?: number;
  LastModified?: Date;
  StorageClass?: string;
  ArchiveStatus?: string;
  Restore?: string;
  Expiration?: string;
  ServerSideEncryption?: string;
  SSEKMSKeyId?: string;
  SSECustomerAlgorithm?: string;
  BucketKeyEnabled?: boolean;
  WebsiteRedirectLocation?: string;
  ObjectLockMode?: string;
  ObjectLockLegalHoldStatus?: string;
  TagCount?: number;
  Metadata?: Record<string, string>;
  ContentType?: string;
  ContentEncoding?: string;
  ContentDisposition?: string;
  ContentLanguage?: string;
  CacheControl?: string;
  ExpiresString?: string;
}

/** One version as storage has it now. */
export interface ObjectState {
  key: string;
  revision: string;
  versionId: string | null;
  etag: string;
  size: number;
  lastModified: Date;
  headers: ObjectHeaders;
  tags: Setting<Record<string, string>>;
  storageClass?: string;
  /** As stored, with values beyond ASCII still encoded. */
  metadata: Record<string, string>;
  head: HeadFields;
  /** Then only what a listing shows is known, so that its revision is the same with the key and without. */
  needsCustomerKey: boolean;
}

/** What one request tells of a version: all but its tags, and so all but its revision. */
export type ObjectHead = Omit<ObjectState, 'revision' | 'tags'>;

export function addressOf(
  bucket: Bucket,
  { key, versionId }: { key: string; versionId?: string | null },
): { Bucket: string; Key: string; VersionId?: string } {
  // With an empty key the SDK addresses the bucket itself, and a delete would remove it.
  if (key === '') throw new Problem('invalid', 'The key is empty.');
  return { Bucket: bucket.name, Key: key, VersionId: versionId ?? undefined };
}

function sorted(record: Record<string, string | undefined> = {}): [string, string | undefined][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}

export function readTags(
  bucket: Bucket,
  key: string,
  versionId: string | null,
): Promise<ObjectState['tags']> {
  if (bucket.connection.provider.lacks.includes('object tags'))
    return Promise.resolve({ state: 'unsupported' });
  return readSetting(async () => {
    const { TagSet } = await bucket.client.send(
      new GetObjectTaggingCommand(addressOf(bucket, { key, versionId })),
    );
    return TagSet?.length
      ? Object.fromEntries(TagSet.map(({ Key = '', Value = '' }) => [Key, Value]))
      : undefined;
  });
}

/** It saves the request where the HEAD is known to tell that there are no tags. */
export async function hasTag(
  bucket: Bucket,
  { key, versionId, head }: ObjectHead,
  name: string,
): Promise<boolean> {
  if (!head.TagCount && bucket.connection.provider.countsTags) return false;
  const tags = await readTags(bucket, key, versionId);
  if (tags.failure?.code === 'storage-failed') throw tags.failure;
  return tags.value?.[name] !== undefined;
}

export async function putTags(
  bucket: Bucket,
  version: ObjectHead,
  tags: Record<string, string>,
): Promise<void> {
  const TagSet = Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
  await bucket.client.send(
    new PutObjectTaggingCommand({ ...addressOf(bucket, version), Tagging: { TagSet } }),
  );
}

export function headersOf(reply: ObjectState['head']): ObjectHeaders {
  const text = (value: string | undefined): string | undefined => value && fromRawBytes(value);
  return {
    contentType: text(reply.ContentType),
    contentEncoding: text(reply.ContentEncoding),
    contentDisposition: text(reply.ContentDisposition),
    contentLanguage: text(reply.ContentLanguage),
    cacheControl: text(reply.CacheControl),
    expires: text(reply.ExpiresString),
  };
}

async function headFromHistory(
  bucket: Bucket,
  { key, versionId }: ObjectRef,
): Promise<ObjectState['head'] | undefined> {
  for await (const entry of historyOf(bucket, key)) {
    if (versionId !== undefined && entry.versionId !== versionId) continue;
    if (entry.kind === 'marker') break;
    return {
      VersionId: entry.versionId === 'null' ? undefined : entry.versionId,
      ETag: entry.etag,
      ContentLength: entry.size,
      LastModified: new Date(entry.lastModified),
      StorageClass: entry.storageClass,
      SSECustomerAlgorithm: 'AES256',
    };
  }
  return undefined;
}

/** Returns undefined if there is no such version, or only a delete marker. */
export async function findHead(bucket: Bucket, ref: ObjectRef): Promise<ObjectHead | undefined> {
  const head: HeadFields | undefined = await bucket.client
    .send(new HeadObjectCommand(addressOf(bucket, ref)))
    .catch(async (error: unknown) => {
      const status = isProblem(error) ? error.storage?.status : undefined;
      if (status === 404 || (ref.versionId !== undefined && status === 405)) return undefined;
      if (status === 403 && ref.versionId === undefined && (await isUnlisted(bucket, ref.key)))
        return undefined;
      // This is the answer both for an object under a customer's key, and for an id that the server never gave out.
      if (status === 400) return headFromHistory(bucket, ref);
      throw error;
    });
  // SeaweedFS answers for every folder as if it were an empty object, with an ETag that no object has.
  if (head?.ContentLength === 0 && head.ETag !== undefined && /^$|-0$/.test(bareEtag(head.ETag)))
    return undefined;
  return (
    head && {
      key: ref.key,
      versionId: head.VersionId || ref.versionId || null,
      etag: bareEtag(head.ETag),
      size: head.ContentLength ?? 0,
      lastModified: head.LastModified ?? new Date(0),
      headers: headersOf(head),
      storageClass: head.StorageClass,
      metadata: head.Metadata ?? {},
      head,
      needsCustomerKey: head.SSECustomerAlgorithm !== undefined,
    }
  );
}

export async function findState(bucket: Bucket, ref: ObjectRef): Promise<ObjectState | undefined> {
  const found = await findHead(bucket, ref);
  if (!found) return undefined;
  const { versionId, etag, lastModified, headers, head } = found;
  const tags = await readTags(bucket, ref.key, versionId).catch((error: unknown) => {
    if (isProblem(error, 'not-found')) return undefined;
    throw error;
  });
  if (!tags) return undefined;
  // The ETag alone misses a metadata edit, a tag edit and a rewrite of the same bytes.
  const identity = [versionId ?? 'null', etag, Math.floor(lastModified.getTime() / 1000)];
  const revision = revisionOf([...identity, sorted(headers), sorted(head.Metadata), sorted(tags.value)]);
  return { ...found, revision, tags };
}

export async function readState(bucket: Bucket, ref: ObjectRef): Promise<ObjectState> {
  const state = await findState(bucket, ref);
  if (state) return state;
  throw new Problem(
    'not-found',
    ref.versionId === undefined
      ? 'There is no such object. If it was deleted, its history may still hold it.'
      : 'There is no such version of this object, or it is a delete marker.',
  );
}
