import {
  type CORSRule,
  GetBucketCorsCommand,
  HeadBucketCommand,
  PutBucketCorsCommand,
} from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { Problem } from '@/lib/model/problem';
import type { Bucket } from './connection';
import { readSetting, type Setting } from './setting';

const uploadHeaders = ['content-md5', 'content-type', 'if-match', 'if-none-match'];

type UploadRule = Required<Omit<CORSRule, 'ID'>> & { AllowedOrigins: string[]; AllowedMethods: string[] };

export function uploadRuleFor(origins: string[]): UploadRule {
  return {
    AllowedOrigins: origins,
    AllowedMethods: ['GET', 'HEAD', 'PUT'],
    AllowedHeaders: ['*'],
    ExposeHeaders: ['ETag', 'x-amz-version-id'],
    MaxAgeSeconds: 3600,
  };
}

/** A PUT replaces the whole document, so rules that cannot be read first are never written. */
export function allowUploadsFrom(bucket: Bucket, origins: string[]): Promise<void> {
  const Bucket = bucket.name;
  const read = (): Promise<Setting<CORSRule[]>> =>
    readSetting(async () => (await bucket.client.send(new GetBucketCorsCommand({ Bucket }))).CORSRules);
  const hasRule = (rules: CORSRule[] = []): boolean =>
    rules.some(
      (rule) =>
        rule.AllowedMethods?.includes('PUT') &&
        rule.AllowedHeaders?.includes('*') &&
        origins.every((origin) => rule.AllowedOrigins?.includes(origin)),
    );
  return bucket.connection.leases.hold(['cors', bucket.connection.endpoint, Bucket], async () => {
    const { state, value: rules = [] } = await read();
    if (state === 'denied')
      throw new Problem(
        'storage-denied',
        'The connection’s keys may not read the bucket’s CORS rules, so none can be added safely.',
      );
    if (state === 'unsupported')
      throw new Problem('unsupported', 'This server does not keep CORS rules for a bucket.');
    if (hasRule(rules)) return;
    await bucket.client.send(
      new PutBucketCorsCommand({
        Bucket,
        CORSConfiguration: { CORSRules: [...rules, uploadRuleFor(origins)] },
      }),
    );
    if (!hasRule((await read()).value))
      throw new Problem(
        'storage-failed',
        'Storage accepted the rule, but does not show it. It may need a moment.',
      );
  });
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
