import { GetObjectAclCommand, PutObjectAclCommand } from '@aws-sdk/client-s3';
import { type Condition, whyStale } from '@/lib/model/condition';
import { Problem } from '@/lib/model/problem';
import type { AclDocument, AclState } from '@/lib/model/schemas/acl';
import type { ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { failureCode, readSetting, refuseIfUnknown, type Setting } from '../connection/optional-read';
import { addressOf, type ObjectHead, readState } from '../read/object-state';
import { revisionOf } from '../read/revision';
import { withKeyLease } from './key-leases';

export type Acl = AclDocument;

type Version = Pick<ObjectHead, 'key' | 'versionId'>;

function readAcl(bucket: Bucket, version: Version): Promise<Setting<Acl>> {
  if (bucket.connection.provider.lacks.includes('object ACLs'))
    return Promise.resolve({ state: 'unsupported' });
  return readSetting(async () => {
    const { Owner, Grants = [] } = await bucket.client.send(
      new GetObjectAclCommand(addressOf(bucket, version)),
    );
    return Owner && ({ Owner, Grants } as Acl);
  });
}

/** Every write makes an object private again. Returns the ACL only if it can be read and grants more than that. */
export async function readWiderAcl(bucket: Bucket, version: Version): Promise<Acl | undefined> {
  const acl = await readAcl(bucket, version);
  // After a failure that may pass, a second try can keep the ACL.
  if (acl.failure?.code === 'storage-failed') refuseIfUnknown(acl, 'This object’s ACL');
  const { value } = acl;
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
  const acl = await readAcl(bucket, version);
  const { state, value } = acl;
  // With the object's own revision in it, an ACL that was meant for one write cannot publish the next.
  return { state, code: failureCode(acl), value, revision: revisionOf([version.revision, value]) };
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
    if (before.state === 'unknown')
      throw new Problem(
        'storage-failed',
        `Storage answered the read of the ACL with ${before.code}. Nothing was changed.`,
      );
    if (whyStale(condition, before.revision))
      throw new Problem('stale', 'The object or its ACL changed after you read it. Nothing was changed.');
    await lease.confirm();
    await putAcl(bucket, version, acl);
    return readAclState(bucket, pinned);
  });
}
