import { aclHeaderNames } from '@/lib/local-store/rules/acl';
import { algorithms, checksumHeader } from '@/lib/local-store/rules/checksums';
import { readConditions, writeConditions } from '@/lib/local-store/rules/conditions';
import { contentHeaders, metadataPrefix } from '@/lib/local-store/rules/object-details';
import { bypassHeader, lockHeaderNames } from '@/lib/local-store/rules/object-lock';
import { getObjectAcl, putObjectAcl } from './acls';
import { bucketOperations } from './bucket/bucket-table';
import { completeMultipartUpload } from './object/complete-upload';
import { copyObject } from './object/copy-object';
import { deleteObject, deleteObjects } from './object/delete-objects';
import { getObject } from './object/get-object';
import { listMultipartUploads, listObjects, listObjectsV2, listObjectVersions } from './bucket/listings';
import { getObjectAttributes } from './object/object-attributes';
import {
  getObjectLegalHold,
  getObjectRetention,
  putObjectLegalHold,
  putObjectRetention,
} from './object/object-protection';
import { type More, type Operation, row } from './operation';
import { postObject } from './object/post-object';
import { putObject } from './object/put-object';
import { restoreObject } from './object/restore-object';
import { deleteObjectTagging, getObjectTagging, putObjectTagging } from './tagging';
import {
  abortMultipartUpload,
  createMultipartUpload,
  listParts,
  uploadPart,
  uploadPartCopy,
} from './object/uploads';

/** Any request with a body may carry these. */
export const checksumHeaderNames = [
  ...algorithms.map(checksumHeader),
  'x-amz-trailer',
  'x-amz-sdk-checksum-algorithm',
];

const listing = ['prefix', 'delimiter', 'encoding-type'];
const describing = [
  metadataPrefix,
  ...aclHeaderNames,
  'x-amz-tagging',
  'x-amz-storage-class',
  ...lockHeaderNames,
];
const source = ['x-amz-copy-source', ...readConditions.map((name) => `x-amz-copy-source-${name}`)];
const reading = {
  parameters: ['versionId', 'partNumber', ...contentHeaders.map((name) => `response-${name}`)],
  // `mc mirror --preserve` sends the tagging directive with its downloads, where it has no meaning.
  headers: [...readConditions, 'x-amz-checksum-mode', 'x-amz-tagging-directive'],
  versionAction: 's3:GetObjectVersion',
} satisfies Partial<Operation>;

function ofVersion(versionAction?: Operation['action'], ...headers: string[]): More {
  return { parameters: ['versionId'], versionAction, headers };
}

export const operations: Operation[] = [
  ...bucketOperations,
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
  row('PostObject', 'POST bucket', 's3:PutObject', postObject, {
    form: true,
    headers: [...describing, 'x-amz-checksum-algorithm'],
  }),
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
    admitsItself: true,
  }),

  row(
    'GetObjectTagging',
    'GET object?tagging',
    's3:GetObjectTagging',
    getObjectTagging,
    ofVersion('s3:GetObjectVersionTagging'),
  ),
  row('PutObjectTagging', 'PUT object?tagging', 's3:PutObjectTagging', putObjectTagging, {
    ...ofVersion('s3:PutObjectVersionTagging'),
    admitsItself: true,
  }),
  row(
    'DeleteObjectTagging',
    'DELETE object?tagging',
    's3:DeleteObjectTagging',
    deleteObjectTagging,
    ofVersion('s3:DeleteObjectVersionTagging'),
  ),
  row('GetObjectRetention', 'GET object?retention', 's3:GetObjectRetention', getObjectRetention, ofVersion()),
  row('PutObjectRetention', 'PUT object?retention', 's3:PutObjectRetention', putObjectRetention, {
    ...ofVersion(undefined, bypassHeader),
    admitsItself: true,
  }),
  row(
    'GetObjectLegalHold',
    'GET object?legal-hold',
    's3:GetObjectLegalHold',
    getObjectLegalHold,
    ofVersion(),
  ),
  row('PutObjectLegalHold', 'PUT object?legal-hold', 's3:PutObjectLegalHold', putObjectLegalHold, {
    ...ofVersion(),
    admitsItself: true,
  }),
  row('GetObjectAcl', 'GET object?acl', 's3:GetObjectAcl', getObjectAcl, ofVersion('s3:GetObjectVersionAcl')),
  row(
    'PutObjectAcl',
    'PUT object?acl',
    's3:PutObjectAcl',
    putObjectAcl,
    ofVersion('s3:PutObjectVersionAcl', ...aclHeaderNames),
  ),
  row('RestoreObject', 'POST object?restore', 's3:RestoreObject', restoreObject, ofVersion()),
  row(
    'GetObjectAttributes',
    'GET object?attributes',
    's3:GetObject',
    getObjectAttributes,
    ofVersion(
      's3:GetObjectVersion',
      'x-amz-object-attributes',
      'x-amz-max-parts',
      'x-amz-part-number-marker',
    ),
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
