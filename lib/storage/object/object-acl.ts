import { GetObjectAclCommand, PutObjectAclCommand } from '@aws-sdk/client-s3';
import { type Condition, whyStale } from '@/lib/model/condition';
import { Problem } from '@/lib/model/problem';
import type { AclDocument, AclState } from '@/lib/model/schemas/acl';
import type { ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { readSetting, type Setting } from '../connection/optional-read';
import { addressOf, type ObjectHead, readState } from '../read/object-state';
import { revisionOf } from '../read/revision';
import { withKeyLease } from './key-leases';

export type Acl = AclDocument;

type Version = Pick<ObjectHead, 'key' | 'versionId'>;

function readAcl(bucket: Bucket, version: Version): Promise<Setting<Acl>> {
  return readSetting(async () => {
    const { Owner, Grants = [] } = await bucket.client.send(
      new GetObjectAclCommand(addressOf(bucket, version)),
    );
    return Owner && ({ Owner, Grants } as Acl);
  });
}

/** Every write makes an object private again. Returns the ACL only if it can be read and grants more than that. */
export async function readWiderAcl(bucket: Bucket, version: Version): Promise<Acl | undefined> {
  const { value } = await readAcl(bucket, version);
  return value?.Grants?.some(({ Grantee }) => Grantee?.URI !== undefined || Grantee?.ID !== value.Owner?.ID)
    ? value
    : undefined;
}

export async function putAcl(bucket: Bucket, version: Version, acl: Acl): Promise<void> {
  await bucket.client.send(
    new PutObjectAclCommand({ ...addressOf(bucket, version), AccessControlPolicy: acl }),
  );
}

export async function readAclState(bucket: Bucket, ref: ObjectRef): Promise<AclState> {
  const version = await readState(bucket, ref);
  const { state, value } = await readAcl(bucket, version);
  // With the object's own revision in it, an ACL that was meant for one write cannot publish the next.
  return { state, value, revision: revisionOf([version.revision, value]) };
}

/** Changes the ACL in place, and returns it as storage has it afterwards. */
export function changeAcl(
  bucket: Bucket,
  ref: ObjectRef,
  condition: Condition,
  acl: AclDocument,
): Promise<AclState> {
  return withKeyLease(bucket, ref.key, async (lease) => {
    const version = await readState(bucket, ref);
    const pinned = { key: ref.key, versionId: version.versionId ?? undefined };
    const before = await readAclState(bucket, pinned);
    if (before.state === 'unsupported') throw new Problem('unsupported', 'This server has no object ACLs.');
    if (whyStale(condition, before.revision))
      throw new Problem('stale', 'The object or its ACL changed after you read it. Nothing was changed.');
    await lease.confirm();
    await putAcl(bucket, version, acl);
    return readAclState(bucket, pinned);
  });
}
