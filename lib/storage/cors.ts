import { HeadBucketCommand, PutBucketCorsCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { Bucket } from './connection';

const uploadHeaders = ['content-md5', 'content-type', 'if-match', 'if-none-match'];

/** For a bucket that was just created: it replaces whatever rules there are. */
export async function allowUploadsFrom(bucket: Bucket, origins: string[]): Promise<void> {
  const rule = {
    AllowedOrigins: origins,
    AllowedMethods: ['GET', 'HEAD', 'PUT'],
    AllowedHeaders: ['*'],
    ExposeHeaders: ['ETag', 'x-amz-version-id'],
    MaxAgeSeconds: 3600,
  };
  await bucket.client.send(
    new PutBucketCorsCommand({ Bucket: bucket.name, CORSConfiguration: { CORSRules: [rule] } }),
  );
}

/** Asks as the browser would. Reading the rules instead would miss servers whose CORS is not a bucket setting. */
export async function acceptsUploadsFrom(bucket: Bucket, origin: string): Promise<boolean> {
  const url = new URL(await getSignedUrl(bucket.client, new HeadBucketCommand({ Bucket: bucket.name })));
  url.pathname = url.pathname.replace(/\/?$/, '/upload');
  url.search = '';
  const { transport, provider } = bucket.connection;
  const headers = {
    origin,
    'access-control-request-method': 'PUT',
    'access-control-request-headers': [...uploadHeaders, ...Object.keys(provider.headers)].join(','),
  };
  const answer = await transport.plain('OPTIONS', url, { headers, timeoutMs: 5000 }).catch(() => undefined);
  const allowed = answer && answer.status < 300 && answer.headers['access-control-allow-origin'];
  return allowed === origin || allowed === '*';
}
