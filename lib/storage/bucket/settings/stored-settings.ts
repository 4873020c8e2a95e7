import { Problem } from '@/lib/model/problem';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { canonicalPolicy } from '@/lib/model/settings/canonical-policy';
import { conditionsOf, withConditions } from '@/lib/model/settings/lifecycle-rule';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';
import { shaped } from '@/lib/model/settings/shapes';
import type { StorageFeature } from '@/lib/model/storage-features';
import type { Bucket } from '@/lib/storage/connection/connection';
import { failureCode, readSetting } from '@/lib/storage/connection/optional-read';
import { refuseIfLacking } from '@/lib/storage/connection/presets/providers';
import { askSubresource } from '@/lib/storage/connection/subresource';
import { revisionOf } from '@/lib/storage/read/revision';
import { fromXml, toXml } from './setting-xml';

interface Wire {
  subresource: string;
  /** Of its XML. The policy is JSON. */
  root?: string;
  /** Without this field it is not set, whatever else a server sends. */
  needs?: string;
  /** It is removed by saving an empty document. */
  clearedByPut?: true;
  /** A server that lacks this feature may still answer a read of the setting. */
  feature?: StorageFeature;
}

const wires: Record<SettingName, Wire> = {
  versioning: {
    subresource: 'versioning',
    root: 'VersioningConfiguration',
    needs: 'Status',
    feature: 'versioning',
  },
  'object-lock': {
    subresource: 'object-lock',
    root: 'ObjectLockConfiguration',
    needs: 'ObjectLockEnabled',
    feature: 'object lock',
  },
  lifecycle: { subresource: 'lifecycle', root: 'LifecycleConfiguration', needs: 'Rules' },
  policy: { subresource: 'policy' },
  cors: { subresource: 'cors', root: 'CORSConfiguration', needs: 'CORSRules' },
  encryption: { subresource: 'encryption', root: 'ServerSideEncryptionConfiguration', needs: 'Rules' },
  'public-access-block': { subresource: 'publicAccessBlock', root: 'PublicAccessBlockConfiguration' },
  ownership: { subresource: 'ownershipControls', root: 'OwnershipControls', needs: 'Rules' },
  acl: { subresource: 'acl', root: 'AccessControlPolicy', feature: 'bucket ACL' },
  tags: { subresource: 'tagging', root: 'Tagging' },
  notifications: { subresource: 'notification', root: 'NotificationConfiguration', clearedByPut: true },
  logging: {
    subresource: 'logging',
    root: 'BucketLoggingStatus',
    needs: 'LoggingEnabled',
    clearedByPut: true,
  },
  website: { subresource: 'website', root: 'WebsiteConfiguration' },
  replication: { subresource: 'replication', root: 'ReplicationConfiguration', needs: 'Rules' },
};

/** It belongs to the lifecycle, but travels in a header. */
const minimumSizeHeader = 'x-amz-transition-default-minimum-object-size';

function policyIn(text: string): SettingValue | undefined {
  try {
    const policy: unknown = JSON.parse(text);
    return typeof policy === 'object' && policy !== null ? (policy as SettingValue) : undefined;
  } catch {
    return undefined;
  }
}

async function fetchValue(bucket: Bucket, name: SettingName): Promise<SettingValue | undefined> {
  const { subresource, root, needs, feature } = wires[name];
  if (!bucket.connection.provider.hasS3Settings)
    throw new Problem('unsupported', 'This service has its own kind of settings.');
  if (feature) refuseIfLacking(bucket.connection.provider, { [feature]: true });
  const { text, headers } = await askSubresource(bucket, 'GET', subresource);
  const value = root ? fromXml(text, root) : policyIn(text);
  // A server that does not know a subresource may answer 200 with nothing, or with a listing of the bucket.
  if (!value) throw new Problem('unsupported', 'This server does not have this setting.');
  if (Object.keys(value).length === 0 || (needs && value[needs] === undefined)) return undefined;
  // SeaweedFS answers with one empty rule where none is set.
  if (name === 'ownership' && !/<ObjectOwnership>\w/.test(text)) return undefined;
  if (name !== 'lifecycle') return value;
  // Ceph returns filters in forms that it does not accept as input.
  const Rules = shaped(name, value).Rules.map((rule) => withConditions(rule, conditionsOf(rule)));
  return {
    ...value,
    Rules,
    ...(headers[minimumSizeHeader] && { TransitionDefaultMinimumObjectSize: headers[minimumSizeHeader] }),
  };
}

export function withRevision(
  name: SettingName,
  { state, value }: Omit<BucketSetting, 'revision'>,
): BucketSetting {
  // MinIO orders a policy's lists differently on each read, and that must not look like someone else's change.
  const content = value && name === 'policy' ? canonicalPolicy(value) : value;
  return { state, value, revision: revisionOf([name, state, content]) };
}

/** What storage shows now, which can be older than the last change. See `readCurrentSetting`. */
export async function readBucketSetting(bucket: Bucket, name: SettingName): Promise<BucketSetting> {
  const read = await readSetting(() => fetchValue(bucket, name));
  return { ...withRevision(name, read), code: failureCode(read) };
}

export async function putSetting(bucket: Bucket, name: SettingName, value: SettingValue): Promise<void> {
  const { subresource, root } = wires[name];
  const { TransitionDefaultMinimumObjectSize: minimumSize, ...document } = value;
  await askSubresource(bucket, 'PUT', subresource, {
    body: root ? toXml(document, root) : JSON.stringify(value),
    headers: {
      'content-type': root ? 'application/xml' : 'application/json',
      ...(bucket.mfa && { 'x-amz-mfa': bucket.mfa }),
      ...(name === 'lifecycle' && typeof minimumSize === 'string' && { [minimumSizeHeader]: minimumSize }),
    },
  });
}

/**
 * Call this only for a setting that was just read or written as set. Ceph treats the delete of a setting that it does not
 * support as a delete of the bucket.
 */
export async function clearSetting(
  bucket: Bucket,
  name: SettingName,
  { state }: Pick<BucketSetting, 'state'>,
): Promise<void> {
  if (state !== 'set') return;
  const { subresource, clearedByPut } = wires[name];
  await (clearedByPut ? putSetting(bucket, name, {}) : askSubresource(bucket, 'DELETE', subresource));
}
