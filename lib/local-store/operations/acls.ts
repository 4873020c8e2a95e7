import type { Bucket } from '@/lib/local-store/disk/buckets';
import { type Grant, knownGrantee, owner, permissions, requestedAcl } from '@/lib/local-store/rules/acl';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml, type XmlFields } from '@/lib/local-store/wire/write-xml';
import { aclInForce, checkAcl, requireAclsOn } from './acl-settings';
import type { Call } from './call';
import { findObject } from './find-object';

export function getBucketAcl({ store, bucketName }: Call): Reply {
  const bucket = store.buckets.require(bucketName);
  return { xml: describe(aclInForce(store, bucket, store.buckets.setting(bucket, 'acl'))) };
}

export function getObjectAcl(call: Call): Reply {
  const { bucket, version, shownId } = findObject(call);
  return {
    headers: { 'x-amz-version-id': shownId },
    xml: describe(aclInForce(call.store, bucket, version.details.acl)),
  };
}

export async function putBucketAcl(call: Call): Promise<Reply> {
  const acl = await readAcl(call);
  await call.store.commit(() => call.store.buckets.set(bucketTaking(call, acl), 'acl', acl));
  return {};
}

export async function putObjectAcl(call: Call): Promise<Reply> {
  const acl = await readAcl(call);
  return call.store.commit(() => {
    bucketTaking(call, acl);
    const { version, shownId } = findObject(call);
    call.store.versions.update(version, { acl });
    return { headers: { 'x-amz-version-id': shownId } };
  });
}

function bucketTaking({ store, bucketName }: Call, acl: Grant[]): Bucket {
  const bucket = store.buckets.require(bucketName);
  requireAclsOn(store, bucket);
  checkAcl(store, bucket, acl);
  return bucket;
}

async function readAcl({ headers, payload }: Call): Promise<Grant[]> {
  const fromHeaders = requestedAcl(headers);
  const document = (await payload.xml('AccessControlPolicy')).allowing('Owner', 'AccessControlList');
  const list = document.one('AccessControlList')?.allowing('Grant');
  if (fromHeaders && list)
    throw new S3Error('InvalidRequest', 'Give the ACL in headers or the body, not both.');
  if (fromHeaders) return fromHeaders;
  if (!list || list.children.length > 100)
    throw malformedXml('It needs an AccessControlList of up to 100 grants.');
  if ((document.one('Owner')?.text('ID') ?? owner.ID) !== owner.ID)
    throw new S3Error('AccessDenied', 'An ACL cannot change the owner.');
  return list.children.map(readGrant);
}

function readGrant(grant: XmlElement): Grant {
  const grantee = grant.allowing('Grantee', 'Permission').one('Grantee');
  const name = grantee?.children.find((child) => child.name !== 'DisplayName');
  if (!name) throw malformedXml('A Grant lacks its Grantee.');
  return {
    grantee: knownGrantee(name.name, name.content),
    permission: grant.choice('Permission', permissions),
  };
}

function describe(acl: Grant[]): string {
  const typed = (type: string): string =>
    `Grantee xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="${type}"`;
  const grants = acl.map(({ grantee, permission }): XmlFields => ({
    ...(grantee === owner.ID ? { [typed('CanonicalUser')]: owner } : { [typed('Group')]: { URI: grantee } }),
    Permission: permission,
  }));
  return writeXml('AccessControlPolicy', { Owner: owner, AccessControlList: { Grant: grants } });
}
