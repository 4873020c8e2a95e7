import { randomBytes } from 'node:crypto';
import {
  asks,
  errorReply,
  hasHeader,
  ignoringConditions,
  isCompletion,
  isCopy,
  isDelete,
  isWrite,
  type Layer,
  refusing,
  withoutSubresources,
} from './layers';

function oneWriteASecond(): Layer {
  const written = new Map<string, number>();
  return async (call, next) => {
    if (!isWrite(call) || call.isFromTest) return next();
    const place = `${call.bucket}/${call.key}`;
    if (performance.now() - (written.get(place) ?? -Infinity) < 1000)
      return errorReply(429, 'TooManyRequests', 'Reduce your concurrent request rate for the same object.');
    const reply = await next();
    if (reply.status === 200) written.set(place, performance.now());
    return reply;
  };
}

const namingVersions: Layer = async (call, next) => {
  const reply = await next();
  if (isWrite(call) && reply.status === 200 && !call.isFromTest)
    reply.headers['x-amz-version-id'] = randomBytes(16).toString('hex');
  return reply;
};

export const r2Layers = (): Layer[] => [
  withoutSubresources(
    'max-buckets',
    'versioning',
    'versions',
    'versionId',
    'object-lock',
    'retention',
    'legal-hold',
  ),
  withoutSubresources('tagging', 'acl', 'policy', 'publicAccessBlock', 'ownershipControls', 'restore'),
  refusing((call) => asks(call, 'encryption') && call.method !== 'GET'),
  refusing(hasHeader('x-amz-tagging', 'x-amz-tagging-directive', 'x-amz-server-side-encryption')),
  refusing(
    hasHeader('x-amz-bucket-object-lock-enabled', 'x-amz-object-lock-mode', 'x-amz-object-lock-legal-hold'),
  ),
  refusing(({ headers }) => /\?versionId=/.test(headers['x-amz-copy-source'] ?? '')),
  refusing(
    ({ headers }) => !/^STANDARD(_IA)?$/.test(headers['x-amz-storage-class'] ?? 'STANDARD'),
    400,
    'InvalidStorageClass',
    'Invalid storage class.',
  ),
  ignoringConditions((call) => isCopy(call) || isCompletion(call) || isDelete(call)),
  oneWriteASecond(),
  namingVersions,
];
