import { aclHeaderNames } from '@/lib/local-store/rules/acl';
import { getBucketAcl, putBucketAcl } from '../acls';
import {
  getBucketOwnershipControls,
  getBucketPolicy,
  getBucketPolicyStatus,
  getPublicAccessBlock,
  putBucketOwnershipControls,
  putBucketPolicy,
  putPublicAccessBlock,
} from './bucket-access';
import { getBucketCors, putBucketCors } from './bucket-cors';
import { getBucketLifecycle, minimumSizeHeader, putBucketLifecycle } from './bucket-lifecycle';
import { deleteSetting } from './bucket-setting';
import { getBucketVersioning, putBucketVersioning } from './bucket-versioning';
import { createBucket, deleteBucket, getBucketLocation, headBucket, listBuckets } from './buckets';
import { getObjectLockConfiguration, putObjectLockConfiguration } from './lock-configuration';
import { type Operation, row } from '../operation';
import { getBucketTagging, putBucketTagging } from '../tagging';

export const bucketOperations: Operation[] = [
  row('ListBuckets', 'GET service', 's3:ListAllMyBuckets', listBuckets, {
    parameters: ['prefix', 'max-buckets', 'continuation-token', 'bucket-region'],
  }),
  row('CreateBucket', 'PUT bucket', 's3:CreateBucket', createBucket, {
    headers: [...aclHeaderNames, 'x-amz-object-ownership', 'x-amz-bucket-object-lock-enabled'],
  }),
  row('HeadBucket', 'HEAD bucket', 's3:ListBucket', headBucket),
  row('DeleteBucket', 'DELETE bucket', 's3:DeleteBucket', deleteBucket),
  row('GetBucketLocation', 'GET bucket?location', 's3:GetBucketLocation', getBucketLocation),
  row('GetBucketVersioning', 'GET bucket?versioning', 's3:GetBucketVersioning', getBucketVersioning),
  row('PutBucketVersioning', 'PUT bucket?versioning', 's3:PutBucketVersioning', putBucketVersioning),
  row('GetBucketCors', 'GET bucket?cors', 's3:GetBucketCORS', getBucketCors),
  row('PutBucketCors', 'PUT bucket?cors', 's3:PutBucketCORS', putBucketCors),
  row('DeleteBucketCors', 'DELETE bucket?cors', 's3:PutBucketCORS', deleteSetting('cors')),
  row(
    'GetObjectLockConfiguration',
    'GET bucket?object-lock',
    's3:GetBucketObjectLockConfiguration',
    getObjectLockConfiguration,
  ),
  row(
    'PutObjectLockConfiguration',
    'PUT bucket?object-lock',
    's3:PutBucketObjectLockConfiguration',
    putObjectLockConfiguration,
  ),

  row('GetBucketLifecycle', 'GET bucket?lifecycle', 's3:GetLifecycleConfiguration', getBucketLifecycle),
  row('PutBucketLifecycle', 'PUT bucket?lifecycle', 's3:PutLifecycleConfiguration', putBucketLifecycle, {
    headers: [minimumSizeHeader],
  }),
  row(
    'DeleteBucketLifecycle',
    'DELETE bucket?lifecycle',
    's3:PutLifecycleConfiguration',
    deleteSetting('lifecycle'),
  ),
  row('GetBucketTagging', 'GET bucket?tagging', 's3:GetBucketTagging', getBucketTagging),
  row('PutBucketTagging', 'PUT bucket?tagging', 's3:PutBucketTagging', putBucketTagging),
  row('DeleteBucketTagging', 'DELETE bucket?tagging', 's3:PutBucketTagging', deleteSetting('tags')),

  row('GetBucketPolicy', 'GET bucket?policy', 's3:GetBucketPolicy', getBucketPolicy),
  row('PutBucketPolicy', 'PUT bucket?policy', 's3:PutBucketPolicy', putBucketPolicy),
  row('DeleteBucketPolicy', 'DELETE bucket?policy', 's3:DeleteBucketPolicy', deleteSetting('policy')),
  row('GetBucketPolicyStatus', 'GET bucket?policyStatus', 's3:GetBucketPolicyStatus', getBucketPolicyStatus),
  row(
    'GetPublicAccessBlock',
    'GET bucket?publicAccessBlock',
    's3:GetBucketPublicAccessBlock',
    getPublicAccessBlock,
  ),
  row(
    'PutPublicAccessBlock',
    'PUT bucket?publicAccessBlock',
    's3:PutBucketPublicAccessBlock',
    putPublicAccessBlock,
  ),
  row(
    'DeletePublicAccessBlock',
    'DELETE bucket?publicAccessBlock',
    's3:PutBucketPublicAccessBlock',
    deleteSetting('public-access-block'),
  ),
  row(
    'GetBucketOwnershipControls',
    'GET bucket?ownershipControls',
    's3:GetBucketOwnershipControls',
    getBucketOwnershipControls,
  ),
  row(
    'PutBucketOwnershipControls',
    'PUT bucket?ownershipControls',
    's3:PutBucketOwnershipControls',
    putBucketOwnershipControls,
  ),
  row(
    'DeleteBucketOwnershipControls',
    'DELETE bucket?ownershipControls',
    's3:PutBucketOwnershipControls',
    deleteSetting('ownership'),
  ),
  row('GetBucketAcl', 'GET bucket?acl', 's3:GetBucketAcl', getBucketAcl),
  row('PutBucketAcl', 'PUT bucket?acl', 's3:PutBucketAcl', putBucketAcl, { headers: aclHeaderNames }),
];
