import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asks, type Call, errorReply, isCopy, isRead, type Layer } from './layers';

/** The part of an action's name that follows Get or Put, for each subresource of a bucket. */
const bucketSettings = {
  versioning: 'BucketVersioning',
  'object-lock': 'BucketObjectLockConfiguration',
  lifecycle: 'LifecycleConfiguration',
  policy: 'BucketPolicy',
  cors: 'BucketCORS',
  encryption: 'EncryptionConfiguration',
  publicAccessBlock: 'BucketPublicAccessBlock',
  ownershipControls: 'BucketOwnershipControls',
  acl: 'BucketAcl',
  tagging: 'BucketTagging',
  notification: 'BucketNotification',
  logging: 'BucketLogging',
  website: 'BucketWebsite',
  replication: 'ReplicationConfiguration',
  location: 'BucketLocation',
};

const byHeader = {
  'x-amz-tagging': ['PutObjectTagging'],
  'x-amz-acl': ['PutObjectAcl'],
  'x-amz-object-lock-mode': ['PutObjectRetention'],
  'x-amz-object-lock-legal-hold': ['PutObjectLegalHold'],
  'x-amz-bypass-governance-retention': ['BypassGovernanceRetention'],
  'x-amz-bucket-object-lock-enabled': ['PutBucketObjectLockConfiguration', 'PutBucketVersioning'],
};

function onBucket(call: Call) {
  const setting = Object.keys(bucketSettings).find((name) => asks(call, name));
  if (setting) {
    const hasOwnDelete = call.method === 'DELETE' && asks(call, 'policy', 'website');
    return (isRead(call) ? 'Get' : hasOwnDelete ? 'Delete' : 'Put') + bucketSettings[setting];
  }
  if (!isRead(call)) return call.method === 'DELETE' ? 'DeleteBucket' : 'CreateBucket';
  return asks(call, 'versions')
    ? 'ListBucketVersions'
    : asks(call, 'uploads')
      ? 'ListBucketMultipartUploads'
      : 'ListBucket';
}

function onObject(call: Call) {
  const verb = isRead(call) ? 'Get' : call.method === 'DELETE' ? 'Delete' : 'Put';
  const object = asks(call, 'versionId') ? 'ObjectVersion' : 'Object';
  if (asks(call, 'uploadId') && verb !== 'Put')
    return verb === 'Get' ? 'ListMultipartUploadParts' : 'AbortMultipartUpload';
  if (asks(call, 'restore')) return 'RestoreObject';
  if (asks(call, 'retention', 'legal-hold'))
    return `${verb}Object${asks(call, 'retention') ? 'Retention' : 'LegalHold'}`;
  return (
    verb +
    object +
    (asks(call, 'tagging')
      ? 'Tagging'
      : asks(call, 'acl')
        ? 'Acl'
        : asks(call, 'attributes')
          ? 'Attributes'
          : '')
  );
}

function onCopySource(call: Call) {
  if (!isCopy(call)) return [];
  const object = call.headers['x-amz-copy-source'].includes('?versionId=') ? 'ObjectVersion' : 'Object';
  const carried = [`Get${object}Tagging`, 'PutObjectTagging', 'GetObjectAnnotation', 'PutObjectAnnotation'];
  return [`Get${object}`, ...(asks(call, 'partNumber') ? [] : carried)];
}

/** Gives Strata's keys exactly the S3 actions of one of the example policies. */
export function allowingOnly(role: string): Layer {
  const { Statement } = JSON.parse(
    readFileSync(join(import.meta.dirname, `../../../examples/iam/${role}.json`), 'utf8'),
  );
  return (call, next) => {
    if (
      call.isFromTest ||
      call.method === 'OPTIONS' ||
      !(call.headers.authorization ?? call.query.get('X-Amz-Signature'))
    )
      return next();
    const resource = call.key
      ? 'arn:aws:s3:::example-bucket/*'
      : call.bucket
        ? 'arn:aws:s3:::example-bucket'
        : '*';
    const allowed = Statement.filter(({ Resource }) => Resource === resource).flatMap(({ Action }) => Action);
    const missing = [
      call.key ? onObject(call) : call.bucket ? onBucket(call) : 'ListAllMyBuckets',
      ...Object.entries(byHeader).flatMap(([name, actions]) => (name in call.headers ? actions : [])),
      ...onCopySource(call),
    ].find((action) => !allowed.includes(`s3:${action}`));
    return missing ? errorReply(403, 'AccessDenied', `${role}.json does not allow s3:${missing}.`) : next();
  };
}
