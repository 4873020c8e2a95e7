import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { hasDotSegment } from '@/lib/model/keys';
import type { ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { addressOf } from '../read/object-state';

/** The presigner knows the bucket's addressing style and region, so the plain URL is a signed one without its query. */
async function plainUrl(client: S3Client, bucket: Bucket, { key, versionId }: ObjectRef): Promise<URL> {
  const url = new URL(await getSignedUrl(client, new GetObjectCommand(addressOf(bucket, { key }))));
  url.search = versionId ? new URLSearchParams({ versionId }).toString() : '';
  return url;
}

/**
 * The URL at which anyone can read an object, or null. It asks storage without credentials, because that covers ACLs,
 * policies and public access blocks alike.
 */
export async function publicAddress(bucket: Bucket, ref: ObjectRef): Promise<string | null> {
  if (hasDotSegment(ref.key)) return null;
  const reply = await bucket.connection.transport
    .plain('HEAD', await plainUrl(bucket.client, bucket, ref))
    .catch(() => undefined);
  return reply?.status === 200 ? (await plainUrl(bucket.signer, bucket, ref)).href : null;
}
