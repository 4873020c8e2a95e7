import { encryption } from './encryption';
import {
  asks,
  hasHeader,
  isRead,
  type Layer,
  refusing,
  textIn,
  withoutSubresources,
  xmlReply,
} from './layers';

/** Every bucket keeps versions from the start, and cannot stop. */
const alwaysVersioned: Layer = async (call, next, store) => {
  const reply = await next();
  const isCreation =
    call.method === 'PUT' && !call.key && [...call.query.keys()].every((name) => name === 'x-id');
  if (isCreation && reply.status === 200)
    await store.putBucketVersioning({ Bucket: call.bucket, VersioningConfiguration: { Status: 'Enabled' } });
  return reply;
};

/** An object has no tags, but a request for them gets an empty list. */
const emptyTags: Layer = (call, next) =>
  call.key && call.method === 'GET' && asks(call, 'tagging')
    ? xmlReply('<Tagging><TagSet/></Tagging>')
    : next();

export const b2Layers = (): Layer[] => [
  refusing((call) => !isRead(call) && hasHeader('if-match', 'if-none-match')(call)),
  emptyTags,
  withoutSubresources('tagging', 'policy', 'website', 'publicAccessBlock', 'ownershipControls', 'restore'),
  refusing(
    hasHeader('x-amz-tagging', 'x-amz-tagging-directive'),
    400,
    'InvalidArgument',
    'Unsupported header.',
  ),
  refusing((call) => call.key && call.method === 'PUT' && asks(call, 'acl'), 403, 'AccessDenied'),
  refusing((call) => asks(call, 'versioning') && textIn(call.xml, 'Status') === 'Suspended'),
  refusing(
    ({ headers }) => (headers['x-amz-storage-class'] ?? 'STANDARD') !== 'STANDARD',
    400,
    'InvalidStorageClass',
    'Invalid storage class.',
  ),
  alwaysVersioned,
  encryption({ kms: false }),
];
