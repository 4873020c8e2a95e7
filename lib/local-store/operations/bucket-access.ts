import { grantsOthers } from '@/lib/local-store/rules/acl';
import { ownerships, publicBlocks, readBucketPolicy } from '@/lib/local-store/rules/bucket-access';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { statementName } from '@/lib/model/policy/parse-policy';
import { publicStatement } from '@/lib/model/policy/public-statement';
import type { Call } from './call';

export function getBucketPolicy({ store, bucketName }: Call): Reply {
  const stored = store.buckets.setting(store.buckets.require(bucketName), 'policy');
  if (!stored) throw noPolicy();
  return { json: stored.text };
}

export function getBucketPolicyStatus({ store, bucketName }: Call): Reply {
  const stored = store.buckets.setting(store.buckets.require(bucketName), 'policy');
  if (!stored) throw noPolicy();
  return { xml: writeXml('PolicyStatus', { IsPublic: !!publicStatement(stored.policy) }) };
}

export async function putBucketPolicy({ store, bucketName, payload }: Call): Promise<Reply> {
  store.buckets.require(bucketName);
  const stored = readBucketPolicy(await payload.bytes(), bucketName);
  await store.commit(() => {
    const bucket = store.buckets.require(bucketName);
    const open = publicStatement(stored.policy);
    if (open && store.buckets.setting(bucket, 'public-access-block')?.BlockPublicPolicy) {
      throw new S3Error(
        'AccessDenied',
        `${statementName(open)} is public, and the bucket blocks public policies (BlockPublicPolicy).`,
      );
    }
    store.buckets.set(bucket, 'policy', stored);
  });
  return { status: 204 };
}

export function getPublicAccessBlock({ store, bucketName }: Call): Reply {
  const block = store.buckets.setting(store.buckets.require(bucketName), 'public-access-block');
  if (!block)
    throw new S3Error('NoSuchPublicAccessBlockConfiguration', 'The bucket has no public access block.');
  return { xml: writeXml('PublicAccessBlockConfiguration', block) };
}

export async function putPublicAccessBlock({ store, bucketName, payload }: Call): Promise<Reply> {
  const document = (await payload.xml('PublicAccessBlockConfiguration')).allowing(...publicBlocks);
  const block = Object.fromEntries(publicBlocks.map((name) => [name, document.boolean(name) ?? false]));
  await store.commit(() =>
    store.buckets.set(store.buckets.require(bucketName), 'public-access-block', block),
  );
  return {};
}

export function getBucketOwnershipControls({ store, bucketName }: Call): Reply {
  const ObjectOwnership = store.buckets.setting(store.buckets.require(bucketName), 'ownership');
  if (!ObjectOwnership)
    throw new S3Error('OwnershipControlsNotFoundError', 'The bucket has no ownership controls.');
  return { xml: writeXml('OwnershipControls', { Rule: { ObjectOwnership } }) };
}

export async function putBucketOwnershipControls({ store, bucketName, payload }: Call): Promise<Reply> {
  const rule = (await payload.xml('OwnershipControls')).allowing('Rule').one('Rule');
  if (!rule) throw malformedXml('OwnershipControls lacks Rule.');
  const ownership = rule.allowing('ObjectOwnership').choice('ObjectOwnership', ownerships);
  await store.commit(() => {
    const bucket = store.buckets.require(bucketName);
    if (ownership === 'BucketOwnerEnforced' && grantsOthers(store.buckets.setting(bucket, 'acl')))
      throw new S3Error('InvalidBucketAclWithObjectOwnership', "Make the bucket's ACL private first.");
    store.buckets.set(bucket, 'ownership', ownership);
  });
  return {};
}

function noPolicy(): S3Error {
  return new S3Error('NoSuchBucketPolicy', 'The bucket has no policy.');
}
