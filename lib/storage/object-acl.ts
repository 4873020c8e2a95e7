import { type AccessControlPolicy, GetObjectAclCommand, PutObjectAclCommand } from '@aws-sdk/client-s3';
import type { Bucket } from './connection';
import { addressOf, type ObjectHead } from './object-state';
import { readSetting } from './setting';

export type Acl = AccessControlPolicy;

/** Every write makes an object private again. Gives the ACL only where it says more than that, and can be read. */
export async function readWiderAcl(bucket: Bucket, version: ObjectHead): Promise<Acl | undefined> {
  const { value } = await readSetting(() =>
    bucket.client.send(new GetObjectAclCommand(addressOf(bucket, version))),
  );
  const { Owner, Grants = [] } = value ?? {};
  return Grants.some(({ Grantee }) => Grantee?.URI !== undefined || Grantee?.ID !== Owner?.ID)
    ? { Owner, Grants }
    : undefined;
}

export async function putAcl(bucket: Bucket, version: ObjectHead, acl: Acl): Promise<void> {
  await bucket.client.send(
    new PutObjectAclCommand({ ...addressOf(bucket, version), AccessControlPolicy: acl }),
  );
}
