import { hiddenVersion } from '@/lib/model/history/history';
import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { askSubresource } from '../connection/subresource';
import { historyOf } from '../read/history';
import { type Acl, readWiderAcl } from './object-acl';

const answers = new WeakMap<Bucket, Promise<boolean>>();

/** Asked once for each opened bucket, which is once for a request or for a job's batch. Where storage will not say, it has. */
function hasAcls(bucket: Bucket): Promise<boolean> {
  const answer =
    answers.get(bucket) ??
    askSubresource(bucket, 'GET', 'ownershipControls').then(
      ({ text }) => !text.includes('<ObjectOwnership>BucketOwnerEnforced<'),
      (error: unknown) => (isProblem(error) ? true : Promise.reject(error)),
    );
  answers.set(bucket, answer);
  return answer;
}

/** The ACL that a new version takes over from this one. Undefined where it is private, as a new version is anyway. */
export async function aclOfVersion(
  bucket: Bucket,
  version: { key: string; versionId: string | null },
): Promise<Acl | undefined> {
  return (await hasAcls(bucket)) ? readWiderAcl(bucket, version) : undefined;
}

/**
 * The ACL that a restored object takes: that of the version which it replaces, or for a deleted object that of its last
 * version. `madeId` is the restored version, where that has been written already.
 */
export async function aclOfReplaced(
  bucket: Bucket,
  key: string,
  replaced: { versionId: string | null } | null | undefined,
  madeId?: string,
): Promise<Acl | undefined> {
  if (!(await hasAcls(bucket))) return undefined;
  const last = replaced ?? (await hiddenVersion(historyOf(bucket, key, madeId))).version;
  return last && readWiderAcl(bucket, { key, versionId: last.versionId });
}
