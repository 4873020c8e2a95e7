import type { Addressing, TestStep } from '@/lib/model/schemas/connection';
import type { Finding, ProbeCheck } from '@/lib/model/schemas/probe';

export const addressingLabels: Record<Addressing, string> = {
  path: 'Path style (host/bucket)',
  virtual: 'Virtual-hosted (bucket.host)',
};

/** Each check is labelled with the guarantee that it tests. */
export const probeCheckLabels: Record<ProbeCheck, string> = {
  'put-create': 'A new object never replaces one',
  'put-replace': 'A save replaces only what was read',
  'complete-create': 'A new upload in parts never replaces an object',
  'complete-replace': 'An upload in parts replaces only what was read',
  'copy-create': 'A copy to a new name never replaces an object',
  'copy-replace': 'A copy replaces only what was read',
  'delete-replace': 'A delete removes only what was read',
  'unsigned-headers': 'A presigned URL does only what was signed',
  'copy-sheds-lock': 'A copy is free of its source’s hold',
  checksum: 'Damaged bytes are refused',
  'listing-order': 'Versions are listed newest first',
};

export const probeOutcomeLabels: Record<Finding['outcome'], string> = {
  enforced: 'Enforced',
  ignored: 'Not enforced',
  broken: 'Refuses all',
  unsupported: 'Unsupported',
  untested: 'Not tested',
};

export const testStepLabels: Record<TestStep, string> = {
  name: 'Name',
  connect: 'Connect',
  tls: 'TLS',
  clock: 'Clock',
  keys: 'Keys',
  permission: 'Permission',
};
