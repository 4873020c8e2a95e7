import { isIP } from 'node:net';
import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import { isProblem } from '@/lib/model/problem';
import type { Addressing } from '@/lib/model/schemas/connection';
import type { Connection } from '../connection/connection';
import { createS3Client } from '../connection/s3-client';

interface Reading {
  endpoint: string;
  bucket: string;
  addressing: Addressing;
}

/** The ways to read an address as an endpoint and a bucket. A request for each goes to the address's own host. */
function readingsOf({ protocol, host, hostname, origin, pathname }: URL): Reading[] {
  const segments = pathname.split('/').filter(Boolean).slice(0, 4);
  const inPath = segments.map((bucket, index): Reading => ({
    endpoint: [origin, ...segments.slice(0, index)].join('/'),
    bucket,
    addressing: 'path',
  }));
  const [, bucket, parent] = /^([a-z\d][a-z\d-]{1,61}[a-z\d])\.(.+)$/.exec(host) ?? [];
  if (!bucket || isIP(hostname)) return inPath;
  return [...inPath, { endpoint: `${protocol}//${parent}`, bucket, addressing: 'virtual' }];
}

/** Finds out whether an endpoint is really the address of a bucket. Some true endpoints have a path, so it asks storage. */
export async function bucketInEndpoint(connection: Connection): Promise<Reading | undefined> {
  for (const reading of readingsOf(new URL(connection.endpoint))) {
    const client = createS3Client({
      endpoint: reading.endpoint,
      region: connection.region,
      maxAttempts: 1,
      provider: { ...connection.provider, addressing: reading.addressing },
      requesterPays: connection.settings.requesterPays,
      credentials: connection.credentials,
      requestHandler: connection.transport,
      onRedirect: () => undefined,
    });
    const isBucket = await client
      .send(new ListObjectsV2Command({ Bucket: reading.bucket, MaxKeys: 1 }), {
        abortSignal: AbortSignal.timeout(3000),
      })
      .then(
        ({ Name }) => Name === reading.bucket,
        // Storage took the last part of the path for a bucket's name, although it has no such bucket.
        (error: unknown) =>
          isProblem(error) &&
          error.storage?.code === 'NoSuchBucket' &&
          `${reading.endpoint}/${reading.bucket}` === connection.endpoint,
      );
    if (isBucket) return reading;
  }
  return undefined;
}
