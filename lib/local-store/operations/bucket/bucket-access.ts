import { grantsOthers } from '@/lib/local-store/rules/acl';
import {
  ownerships,
  publicBlocks,
  readBucketPolicy,
  type StoredPolicy,
} from '@/lib/local-store/rules/bucket-access';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { statementName } from '@/lib/model/policy/parse-policy';
import { publicStatement } from '@/lib/model/policy/public-statement';
import { readSetting, writeSetting } from './bucket-setting';
import type { Call } from '../call';

export function getBucketPolicy(call: Call): Reply {
  return { json: requirePolicy(call).text };
}

export function getBucketPolicyStatus(call: Call): Reply {
  return { xml: writeXml('PolicyStatus', { IsPublic: !!publicStatement(requirePolicy(call).policy) }) };
}

export async function putBucketPolicy(call: Call): Promise<Reply> {
  call.store.buckets.require(call.bucketName);
  const stored = readBucketPolicy(await call.payload.bytes(), call.bucketName);
  await writeSetting(call, 'policy', stored, () => {
    const open = publicStatement(stored.policy);
    if (open && readSetting(call, 'public-access-block')?.BlockPublicPolicy) {
      throw new S3Error(
        'AccessDenied',
        `${statementName(open)} is public, and the bucket blocks public policies (BlockPublicPolicy).`,
      );
    }
  });
  return { status: 204 };
}

export function getPublicAccessBlock(call: Call): Reply {
  const block = readSetting(call, 'public-access-block');
  if (!block)
    throw new S3Error('NoSuchPublicAccessBlockConfiguration', 'The bucket has no public access block.');
  return { xml: writeXml('PublicAccessBlockConfiguration', block) };
}

export async function putPublicAccessBlock(call: Call): Promise<Reply> {
  const document = (await call.payload.xml('PublicAccessBlockConfiguration')).allowing(...publicBlocks);
  const block = Object.fromEntries(publicBlocks.map((name) => [name, document.boolean(name) ?? false]));
  await writeSetting(call, 'public-access-block', block);
  return {};
}

export function getBucketOwnershipControls(call: Call): Reply {
  const ObjectOwnership = readSetting(call, 'ownership');
  if (!ObjectOwnership)
    throw new S3Error('OwnershipControlsNotFoundError', 'The bucket has no ownership controls.');
  return { xml: writeXml('OwnershipControls', { Rule: { ObjectOwnership } }) };
}

export async function putBucketOwnershipControls(call: Call): Promise<Reply> {
  const rule = (await call.payload.xml('OwnershipControls')).allowing('Rule').one('Rule');
  if (!rule) throw malformedXml('OwnershipControls lacks Rule.');
  const ownership = rule.allowing('ObjectOwnership').choice('ObjectOwnership', ownerships);
  await writeSetting(call, 'ownership', ownership, () => {
    if (ownership === 'BucketOwnerEnforced' && grantsOthers(readSetting(call, 'acl')))
      throw new S3Error('InvalidBucketAclWithObjectOwnership', "Make the bucket's ACL private first.");
  });
  return {};
}

function requirePolicy(call: Call): StoredPolicy {
  const stored = readSetting(call, 'policy');
  if (!stored) throw new S3Error('NoSuchBucketPolicy', 'The bucket has no policy.');
  return stored;
}
