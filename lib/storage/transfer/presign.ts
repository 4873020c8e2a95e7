import { GetObjectCommand, PutObjectCommand, UploadPartCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { Condition } from '@/lib/model/condition';
import { hasDotSegment } from '@/lib/model/keys';
import { contentCoding } from '@/lib/model/objects/serving';
import { refuseIf } from '@/lib/model/problem';
import type { ObjectRef, SignedRequest } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { addressOf, type ObjectState } from '../read/object-state';
import { s3Condition } from '../write/commit';
import { expectState } from '../write/guarded-write';
import { type Multipart, multipartAddress } from '../write/multipart';

/** Why this caller cannot be handed a URL that writes this key straight to storage. */
export function whyNoWriteUrl(bucket: Bucket, key: string, admin: boolean): string | undefined {
  if (hasDotSegment(key)) return 'A URL cannot carry a key with a "." or ".." segment.';
  if (!admin && !bucket.traits.refusesUnsignedHeaders) {
    return 'On this server a presigned URL may be able to do more than write its one key, so only admins get one.';
  }
  return undefined;
}

export function whyNoPresignedPut(bucket: Bucket, key: string, admin: boolean): string | undefined {
  const { enforces } = bucket.traits;
  if (!enforces.includes('put-create') || !enforces.includes('put-replace')) {
    return 'This server is not known to enforce conditions, so a presigned PUT could overwrite silently.';
  }
  return whyNoWriteUrl(bucket, key, admin);
}

/** Whether a presigned URL would save this object correctly. With a Content-Encoding, the browser would decode it. */
export const downloadsFromStorage = ({ key, headers }: Pick<ObjectState, 'key' | 'headers'>): boolean =>
  !hasDotSegment(key) && contentCoding(headers) === undefined;

export function presignGet(
  bucket: Bucket,
  ref: ObjectRef,
  disposition: string,
  expiresIn: number,
): Promise<string> {
  const command = new GetObjectCommand({
    ...addressOf(bucket, ref),
    ResponseContentDisposition: disposition,
  });
  return getSignedUrl(bucket.signer, command, { expiresIn });
}

function present(headers: Record<string, string | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).filter((pair): pair is [string, string] => pair[1] !== undefined),
  );
}

/** The length, the MD5 and the condition are all in the signature, so storage takes these bytes or nothing. */
export async function presignPut(
  bucket: Bucket,
  put: { key: string; size: number; md5: string; contentType: string; expiresIn: number },
  { condition, admin }: { condition: Condition; admin: boolean },
): Promise<SignedRequest> {
  const { key, size, md5, contentType, expiresIn } = put;
  const reason = whyNoPresignedPut(bucket, key, admin);
  refuseIf('unsupported', reason && `${reason} Use an upload instead.`);
  const guard = s3Condition(bucket, 'put', condition, await expectState(bucket, key, condition));
  const input = { ContentLength: size, ContentMD5: md5, ContentType: contentType, ...guard };
  const url = await getSignedUrl(
    bucket.signer,
    new PutObjectCommand({ ...addressOf(bucket, { key }), ...input }),
    {
      expiresIn,
      signableHeaders: new Set(['content-type']),
    },
  );
  const conditions = { 'if-match': guard.IfMatch, 'if-none-match': guard.IfNoneMatch };
  return {
    url,
    headers: present({
      'content-md5': md5,
      'content-type': contentType,
      ...conditions,
      ...bucket.connection.provider.headers,
    }),
  };
}

export async function presignPart(
  bucket: Bucket,
  multipart: Multipart,
  { number, size, md5 }: { number: number; size: number; md5: string },
  expiresIn: number,
): Promise<SignedRequest> {
  const input = {
    ...multipartAddress(bucket, multipart),
    PartNumber: number,
    ContentLength: size,
    ContentMD5: md5,
  };
  const url = await getSignedUrl(bucket.signer, new UploadPartCommand(input), { expiresIn });
  return { url, headers: { 'content-md5': md5 } };
}
