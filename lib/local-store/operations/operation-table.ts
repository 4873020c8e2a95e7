import { algorithms, checksumHeader } from '@/lib/local-store/rules/checksums';
import { readConditions, writeConditions } from '@/lib/local-store/rules/conditions';
import { contentHeaders, metadataPrefix } from '@/lib/local-store/rules/object-details';
import { bypassHeader, lockHeaderNames } from '@/lib/local-store/rules/object-lock';
import type { Reply } from '@/lib/local-store/wire/reply';
import { deleteBucketCors, getBucketCors, putBucketCors } from './bucket-cors';
import { getBucketVersioning, putBucketVersioning } from './bucket-versioning';
import { createBucket, deleteBucket, getBucketLocation, headBucket, listBuckets } from './buckets';
import type { Call } from './call';
import { completeMultipartUpload } from './complete-upload';
import { copyObject } from './copy-object';
import { deleteObject, deleteObjects } from './delete-objects';
import { getObject } from './get-object';
import { listMultipartUploads, listObjects, listObjectsV2, listObjectVersions } from './listings';
import { getObjectLockConfiguration, putObjectLockConfiguration } from './lock-configuration';
import {
  getObjectLegalHold,
  getObjectRetention,
  putObjectLegalHold,
  putObjectRetention,
} from './object-protection';
import { deleteObjectTagging, getObjectTagging, putObjectTagging } from './object-tagging';
import { putObject } from './put-object';
import {
  abortMultipartUpload,
  createMultipartUpload,
  listParts,
  uploadPart,
  uploadPartCopy,
} from './uploads';

export interface Operation {
  name: string;
  route: `${'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE'} ${'service' | 'bucket' | 'object'}`;
  /** The IAM action, and the one that applies instead when the request names a version. */
  action: `s3:${string}`;
  versionAction?: `s3:${string}`;
  handle(call: Call): Reply | Promise<Reply>;
  /** Query parameters that must be present, and those that may be. */
  selectors?: string[];
  parameters?: string[];
  /** The `x-amz-*` and conditional headers that it acts on. */
  headers?: string[];
  /** Whether it is chosen by `x-amz-copy-source`. */
  copies?: boolean;
}

/** Any request with a body may carry these. */
export const checksumHeaderNames = [
  ...algorithms.map(checksumHeader),
  'x-amz-trailer',
  'x-amz-sdk-checksum-algorithm',
];

const listing = ['prefix', 'delimiter', 'encoding-type'];
const describing = [metadataPrefix, 'x-amz-acl', 'x-amz-tagging', 'x-amz-storage-class', ...lockHeaderNames];
const source = ['x-amz-copy-source', ...readConditions.map((name) => `x-amz-copy-source-${name}`)];
const reading = {
  parameters: ['versionId', 'partNumber', ...contentHeaders.map((name) => `response-${name}`)],
  headers: [...readConditions, 'x-amz-checksum-mode'],
  versionAction: 's3:GetObjectVersion',
} satisfies Partial<Operation>;

type More = Omit<Operation, 'name' | 'route' | 'action' | 'handle' | 'selectors'>;

function row(
  name: string,
  request: Operation['route'] | `${Operation['route']}?${string}`,
  action: Operation['action'],
  handle: Operation['handle'],
  more: More = {},
): Operation {
  const [route, selectors] = request.split('?');
  return {
    name,
    route: route as Operation['route'],
    selectors: selectors?.split('&'),
    action,
    handle,
    ...more,
  };
}

function ofVersion(versionAction?: Operation['action'], ...headers: string[]): More {
  return { parameters: ['versionId'], versionAction, headers };
}

export const operations: Operation[] = [
  row('ListBuckets', 'GET service', 's3:ListAllMyBuckets', listBuckets, {
    parameters: ['prefix', 'max-buckets', 'continuation-token', 'bucket-region'],
  }),
  row('CreateBucket', 'PUT bucket', 's3:CreateBucket', createBucket, {
    headers: ['x-amz-acl', 'x-amz-bucket-object-lock-enabled'],
  }),
  row('HeadBucket', 'HEAD bucket', 's3:ListBucket', headBucket),
  row('DeleteBucket', 'DELETE bucket', 's3:DeleteBucket', deleteBucket),
  row('GetBucketLocation', 'GET bucket?location', 's3:GetBucketLocation', getBucketLocation),
  row('GetBucketVersioning', 'GET bucket?versioning', 's3:GetBucketVersioning', getBucketVersioning),
  row('PutBucketVersioning', 'PUT bucket?versioning', 's3:PutBucketVersioning', putBucketVersioning),
  row('GetBucketCors', 'GET bucket?cors', 's3:GetBucketCORS', getBucketCors),
  row('PutBucketCors', 'PUT bucket?cors', 's3:PutBucketCORS', putBucketCors),
  row('DeleteBucketCors', 'DELETE bucket?cors', 's3:PutBucketCORS', deleteBucketCors),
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

  row('ListObjects', 'GET bucket', 's3:ListBucket', listObjects, {
    parameters: [...listing, 'max-keys', 'marker'],
  }),
  row('ListObjectsV2', 'GET bucket?list-type', 's3:ListBucket', listObjectsV2, {
    parameters: [...listing, 'max-keys', 'start-after', 'continuation-token', 'fetch-owner'],
  }),
  row('ListObjectVersions', 'GET bucket?versions', 's3:ListBucketVersions', listObjectVersions, {
    parameters: [...listing, 'max-keys', 'key-marker', 'version-id-marker'],
  }),
  row('ListMultipartUploads', 'GET bucket?uploads', 's3:ListBucketMultipartUploads', listMultipartUploads, {
    parameters: [...listing, 'max-uploads', 'key-marker', 'upload-id-marker'],
  }),

  row('GetObject', 'GET object', 's3:GetObject', getObject, reading),
  row('HeadObject', 'HEAD object', 's3:GetObject', getObject, reading),
  row('PutObject', 'PUT object', 's3:PutObject', putObject, { headers: [...describing, ...writeConditions] }),
  row('CopyObject', 'PUT object', 's3:PutObject', copyObject, {
    copies: true,
    headers: [
      ...[...describing, ...writeConditions, ...source],
      ...['x-amz-metadata-directive', 'x-amz-tagging-directive', 'x-amz-checksum-algorithm'],
    ],
  }),
  row(
    'DeleteObject',
    'DELETE object',
    's3:DeleteObject',
    deleteObject,
    ofVersion('s3:DeleteObjectVersion', 'if-match', bypassHeader),
  ),
  row('DeleteObjects', 'POST bucket?delete', 's3:DeleteObject', deleteObjects, {
    versionAction: 's3:DeleteObjectVersion',
    headers: [bypassHeader],
  }),

  row(
    'GetObjectTagging',
    'GET object?tagging',
    's3:GetObjectTagging',
    getObjectTagging,
    ofVersion('s3:GetObjectVersionTagging'),
  ),
  row(
    'PutObjectTagging',
    'PUT object?tagging',
    's3:PutObjectTagging',
    putObjectTagging,
    ofVersion('s3:PutObjectVersionTagging'),
  ),
  row(
    'DeleteObjectTagging',
    'DELETE object?tagging',
    's3:DeleteObjectTagging',
    deleteObjectTagging,
    ofVersion('s3:DeleteObjectVersionTagging'),
  ),
  row('GetObjectRetention', 'GET object?retention', 's3:GetObjectRetention', getObjectRetention, ofVersion()),
  row(
    'PutObjectRetention',
    'PUT object?retention',
    's3:PutObjectRetention',
    putObjectRetention,
    ofVersion(undefined, bypassHeader),
  ),
  row(
    'GetObjectLegalHold',
    'GET object?legal-hold',
    's3:GetObjectLegalHold',
    getObjectLegalHold,
    ofVersion(),
  ),
  row(
    'PutObjectLegalHold',
    'PUT object?legal-hold',
    's3:PutObjectLegalHold',
    putObjectLegalHold,
    ofVersion(),
  ),

  row('CreateMultipartUpload', 'POST object?uploads', 's3:PutObject', createMultipartUpload, {
    headers: [...describing, 'x-amz-checksum-algorithm', 'x-amz-checksum-type'],
  }),
  row('UploadPart', 'PUT object?uploadId&partNumber', 's3:PutObject', uploadPart),
  row('UploadPartCopy', 'PUT object?uploadId&partNumber', 's3:PutObject', uploadPartCopy, {
    copies: true,
    headers: [...source, 'x-amz-copy-source-range'],
  }),
  row('ListParts', 'GET object?uploadId', 's3:ListMultipartUploadParts', listParts, {
    parameters: ['max-parts', 'part-number-marker'],
  }),
  row('CompleteMultipartUpload', 'POST object?uploadId', 's3:PutObject', completeMultipartUpload, {
    headers: [...writeConditions, 'x-amz-mp-object-size', 'x-amz-checksum-type'],
  }),
  row('AbortMultipartUpload', 'DELETE object?uploadId', 's3:AbortMultipartUpload', abortMultipartUpload),
];
