import type { Addressing, TestStep } from '@/lib/model/schemas/connection';
import type { Finding, ProbeCheck } from '@/lib/model/schemas/probe';

export const addressingLabels: Record<Addressing, string> = {
  path: 'Path style (host/bucket)',
  virtual: 'Virtual-hosted (bucket.host)',
};

/** Each check is labelled with the guarantee that it tests. */
export const probeCheckLabels: Record<ProbeCheck, string> = {
  'put-create': 'Creating an object never overwrites an existing one',
  'put-replace': 'A save fails if the object changed after it was read',
  'complete-create': 'A new multipart upload never overwrites an existing object',
  'complete-replace': 'A multipart upload fails if the object changed after it was read',
  'copy-create': 'A copy to a new name never overwrites an existing object',
  'copy-replace': 'A copy fails if its destination changed after it was read',
  'delete-replace': 'A delete fails if the object changed after it was read',
  'unsigned-headers': 'A presigned URL rejects headers that were not signed',
  'copy-sheds-lock': 'A copy does not inherit a legal hold',
  checksum: 'An upload with a wrong checksum is rejected',
  'listing-order': 'Versions are listed newest first',
};

export const probeOutcomeLabels: Record<Finding['outcome'], string> = {
  enforced: 'Enforced',
  ignored: 'Not enforced',
  broken: 'Always fails',
  unsupported: 'Unsupported',
  untested: 'Not tested',
};

export const testStepLabels: Record<TestStep, string> = {
  name: 'DNS',
  connect: 'Endpoint',
  tls: 'TLS',
  clock: 'Clock',
  keys: 'Keys',
  permission: 'Permissions',
  'public-endpoint': 'Public endpoint',
};
