import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  CopyObjectCommand,
  type CopyObjectCommandInput,
  type CopyObjectCommandOutput,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import type { Condition } from '@/lib/model/condition';
import { hasOwnId, isArchiveClass } from '@/lib/model/history/version-stamp';
import { maxSingleRequestBytes, MiB, partCount, partRange } from '@/lib/model/objects/parts';
import { isProblem, Problem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import { expiryTag, withoutExpiry } from '@/lib/model/settings/expiry-tag';
import type { Bucket } from '../connection/connection';
import { partSizeOn } from '../connection/presets/part-size';
import { noteOnClass } from '../object/archive-restore';
import {
  attributeInput,
  type Attributes,
  attributesOf,
  placementInput,
  placementOf,
  refuseIfCustomerKey,
} from '../object/attributes';
import type { Acl } from '../object/object-acl';
import { recordCopy } from '../read/known-contents';
import { addressOf, findHead, findState, type ObjectHead, type ObjectState } from '../read/object-state';
import { readContent } from '../read/read-content';
import { digestOf, hasOpaqueEtag, isSameContent } from '../read/same-content';
import { bareEtag, copySource, resendableMetadata } from '../read/wire-text';
import { expectState, guardedWrite } from './guarded-write';
import {
  abortMultipart,
  beginMultipart,
  completeMultipart,
  multipartAddress,
  partChecksum,
} from './multipart';
import { readBack } from './read-back';
import type { Write } from './write';
import { writeObject } from './write-object';

export interface Copy<Source = ObjectState> {
  from: Bucket;
  source: Source;
  to: Bucket;
  key: string;
  /** In place of the source's. */
  attributes?: Attributes;
  /** Without one the copy is private. */
  acl?: Acl;
  /** Without this, a copy to another bucket takes that bucket's default encryption. */
  keepEncryption?: boolean;
  /** Sends the bytes through the console. MinIO ignores a request to give a copy another checksum. */
  throughConsole?: boolean;
}

const copiedPartSize = 512 * MiB;
/** A streamed copy holds a part in memory, so few large ones run at once, whatever asks for them. */
const largeStreams = pLimit(3);

/** A copy must not inherit its source's lock, and on some servers it would. */
function staysInStorage({ from, source, to, throughConsole }: Copy<ObjectHead>): boolean {
  if (throughConsole) return false;
  // Only an x-goog header can name a source's generation, and Google refuses those beside x-amz headers.
  if (from.connection.provider.keepsGenerations && hasOwnId(source)) return false;
  const { head } = source;
  const locked = head.ObjectLockMode !== undefined || head.ObjectLockLegalHoldStatus === 'ON';
  return from.connection.id === to.connection.id && (!locked || to.traits.copyIsUnlocked);
}

/**
 * The source's class and encryption, with three exceptions. A copy in an archive class could not be read. One server's
 * classes and KMS keys mean nothing to another. An encryption header would override another bucket's default.
 */
function placementFor({ from, source, to, keepEncryption }: Copy<ObjectHead>): Attributes['placement'] {
  const { StorageClass, WebsiteRedirectLocation, ...encryption } = placementOf(source);
  if (from.connection.id !== to.connection.id) return undefined;
  return {
    StorageClass: isArchiveClass(StorageClass) ? 'STANDARD' : StorageClass,
    WebsiteRedirectLocation,
    ...((from.name === to.name || keepEncryption) && encryption),
  };
}

/** A version with an id of its own cannot change, so it needs no condition. */
function conditionOnSource({ source, to }: Pick<Copy<ObjectHead>, 'source' | 'to'>): string | undefined {
  const wouldBeRefused = to.connection.provider.misjudgesMultipartSource && source.etag.includes('-');
  return hasOwnId(source) || wouldBeRefused ? undefined : `"${source.etag}"`;
}

const definedIn = (headers: Attributes['headers']): object =>
  Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));

/** The copy as one request, where one can make it. */
export function copyInOneRequest(copy: Copy<ObjectHead>): Omit<Write, 'condition'> | undefined {
  const { from, source, to, key, attributes } = copy;
  refuseIfCustomerKey(source);
  const fits = source.size <= maxSingleRequestBytes || to.connection.provider.copiesAnySize;
  if (!staysInStorage(copy) || !fits) return undefined;
  const changesHeaders =
    attributes && !isDeepStrictEqual(definedIn(attributes.headers), definedIn(source.headers));
  if (changesHeaders && !to.connection.provider.copyReplacesHeaders) return undefined;
  const replaced =
    attributes &&
    ({ ...attributeInput(attributes), MetadataDirective: 'REPLACE', TaggingDirective: 'REPLACE' } as const);
  // A copy may get a new ETag, which only its reply tells.
  let { etag } = source;
  return {
    key,
    operation: 'copy',
    commit: async (_, guard, options) => {
      const send = (input: Partial<CopyObjectCommandInput>): Promise<CopyObjectCommandOutput> =>
        to.committer.send(
          new CopyObjectCommand({
            ...input,
            ...addressOf(to, { key }),
            ...guard,
            CopySource: copySource(from.name, source.key, source.versionId),
            CopySourceIfMatch: conditionOnSource(copy),
          }),
          options,
        );
      const placement = placementFor(copy);
      const reply = await send(replaced ?? placementInput(placement)).catch((error: unknown) => {
        // SeaweedFS refuses to copy an old version onto its own key, unless the request replaces something.
        if (replaced || key !== source.key || !isProblem(error, 'invalid')) throw error;
        const same = { headers: source.headers, metadata: resendableMetadata(source.metadata), placement };
        return send({ ...attributeInput(same), MetadataDirective: 'REPLACE' });
      });
      etag = bareEtag(reply.CopyObjectResult?.ETag) || etag;
      if (hasOwnId(source) || to.connection.provider.checksCopySource)
        await recordCopy([from, source.etag], [to, etag]);
      return reply;
    },
    makes: (version) => version.etag === etag,
    recognises: (found) => isSameContent([from, source], [to, found]).catch(() => false),
  };
}

async function copyInParts(
  { from, source, to, key }: Copy,
  attributes: Attributes,
  condition: Condition,
): Promise<WriteResult> {
  const partSize = Math.max(copiedPartSize, partSizeOn(to.connection.provider, source.size));
  const plan = { size: source.size, partSize };
  const multipart = await beginMultipart(to, key, attributes);
  const limit = pLimit(4);
  try {
    const parts = await limit.map(Array.from({ length: partCount(plan) }), async (_, index) => {
      const { start, end } = partRange(plan, index + 1);
      const reply = await to.client.send(
        new UploadPartCopyCommand({
          ...multipartAddress(to, multipart),
          PartNumber: index + 1,
          CopySource: copySource(from.name, source.key, source.versionId),
          CopySourceIfMatch: conditionOnSource({ source, to }),
          CopySourceRange: `bytes=${start}-${end - 1}`,
        }),
      );
      return {
        number: index + 1,
        size: end - start,
        etag: bareEtag(reply.CopyPartResult?.ETag),
        checksum: partChecksum(multipart, reply.CopyPartResult),
      };
    });
    // Where the condition on the source is ignored, the parts could be from two different writes.
    if (
      !to.connection.provider.checksCopySource &&
      !hasOwnId(source) &&
      (await findState(from, { key: source.key, versionId: source.versionId ?? undefined }))?.etag !==
        source.etag
    ) {
      throw new Problem('stale', 'The source changed while it was being copied. Nothing was written.');
    }
    return await completeMultipart(to, multipart, { parts, condition, attributes });
  } catch (error) {
    limit.clearQueue();
    await abortMultipart(to, multipart).catch(() => undefined);
    throw error;
  }
}

/** Ends in an error, before the last piece is committed, if the bytes are not those that were stored. */
async function* checked(
  body: AsyncIterable<Buffer>,
  from: Bucket,
  source: ObjectState,
): AsyncGenerator<Buffer> {
  const hash = createHash('md5');
  try {
    for await (const chunk of body) yield (hash.update(chunk), chunk);
  } catch (error) {
    throw new Problem(
      'storage-failed',
      `The source broke off (${(error as Error).message}). Nothing was written.`,
    );
  }
  const digest = hash.digest('hex');
  const looksLikeMd5 =
    /^[0-9a-f]{32}$/.test(source.etag) && !source.head.ServerSideEncryption?.startsWith('aws:kms');
  if (!looksLikeMd5 || digest === source.etag) return;
  // Where the server is not known to use MD5s, a second read must give the same bytes.
  if (!hasOpaqueEtag(from, source) || digest !== (await digestOf([from, source], 'md5')))
    throw new Problem('storage-failed', 'The source’s bytes do not match its ETag. Nothing was written.');
}

async function copyByStream(
  { from, source, to, key }: Copy,
  attributes: Attributes,
  condition: Condition,
): Promise<WriteResult> {
  const { body } = await readContent(from, source);
  try {
    return await writeObject(to, {
      key,
      condition,
      body: checked(body, from, source),
      size: source.size,
      attributes: () => attributes,
    });
  } finally {
    body.destroy();
  }
}

function portableAttributes(copy: Copy): Attributes {
  return { ...attributesOf(copy.source), placement: placementFor(copy), acl: copy.acl };
}

async function makeCopy(asked: Copy, condition: Condition): Promise<WriteResult> {
  const { source, to, key } = asked;
  const expires = (asked.attributes?.tags ?? source.tags.value)?.[expiryTag] !== undefined;
  const copy = expires
    ? { ...asked, attributes: withoutExpiry(asked.attributes ?? portableAttributes(asked)) }
    : asked;
  const write = copyInOneRequest(copy);
  if (write)
    return guardedWrite(to, { ...write, condition }, (written) =>
      readBack(to, key, written, copy.attributes ?? { tags: source.tags.value, acl: copy.acl }),
    );

  await expectState(to, key, condition);
  const attributes = copy.attributes ?? portableAttributes(copy);
  const canCopyParts = to.connection.provider.copiesPartsOfAnyKey || !/[%?+]/.test(source.key);
  const streamed = (): Promise<WriteResult> => copyByStream(copy, attributes, condition);
  const result = await (staysInStorage(copy) && canCopyParts && source.size > copiedPartSize
    ? copyInParts(copy, attributes, condition)
    : source.size > MiB
      ? largeStreams(streamed)
      : streamed());
  // Only a version with an id of its own is certain to be the one that this copy made.
  const made = hasOwnId(result)
    ? await findHead(to, { key, versionId: result.versionId ?? undefined }).catch(() => undefined)
    : undefined;
  if (made) await recordCopy([copy.from, source.etag], [to, made.etag]);
  return result;
}

/** Copies one version with its headers, metadata and tags: by one request, by parts, or through the console. */
export async function copyObject(copy: Copy, condition: Condition): Promise<WriteResult> {
  const result = await makeCopy(copy, condition);
  const note = copy.attributes ? undefined : noteOnClass(copy.source.storageClass);
  return note ? { ...result, warning: [result.warning, note].filter(Boolean).join(' ') } : result;
}
