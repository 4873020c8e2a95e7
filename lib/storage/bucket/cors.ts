import { HeadBucketCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '../connection/connection';
import { changeSetting } from './settings/change-setting';

const uploadHeaders = ['content-md5', 'content-type', 'if-match', 'if-none-match'];

type UploadRule = {
  AllowedOrigins: string[];
  AllowedMethods: string[];
  AllowedHeaders: string[];
  ExposeHeaders: string[];
  MaxAgeSeconds: number;
};

export function uploadRuleFor(origins: string[]): UploadRule {
  return {
    AllowedOrigins: origins,
    AllowedMethods: ['GET', 'HEAD', 'PUT'],
    AllowedHeaders: ['*'],
    ExposeHeaders: ['ETag', 'x-amz-version-id'],
    MaxAgeSeconds: 3600,
  };
}

export async function allowUploadsFrom(bucket: Bucket, origins: string[], actor: string): Promise<void> {
  await changeSetting(bucket, {
    name: 'cors',
    actor,
    condition: { expect: 'anything' },
    wanted: (stored) => {
      const rules = stored ? shaped('cors', stored).CORSRules : [];
      const hasRule = rules.some(
        (rule) =>
          rule.AllowedMethods.includes('PUT') &&
          rule.AllowedHeaders?.includes('*') &&
          origins.every((origin) => rule.AllowedOrigins.includes(origin)),
      );
      return hasRule ? stored : { ...stored, CORSRules: [...rules, uploadRuleFor(origins)] };
    },
  });
}

/**
 * Sends a preflight request as the browser would. Reading the rules instead would miss servers whose CORS is not a
 * bucket setting.
 */
export async function corsForUploads(
  bucket: Bucket,
  origin: string,
): Promise<'allowed' | 'needs-rule' | 'ignores-rules'> {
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
  if (allowed !== origin && allowed !== '*') return 'needs-rule';
  // Garage cannot find the rules of a bucket without a global alias. It then allows every origin but no header.
  return answer?.headers['access-control-allow-headers'] ? 'allowed' : 'ignores-rules';
}
