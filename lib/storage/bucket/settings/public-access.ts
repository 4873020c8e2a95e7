import { isPublicGrant } from '@/lib/model/objects/acl';
import { shaped } from '@/lib/model/settings/shapes';
import { isUnreadable } from '@/lib/model/unreadable';
import type { Bucket } from '@/lib/storage/connection/connection';
import { isPublicPolicy } from './policy-answers';
import { readBucketSetting } from './stored-settings';

/** Whether the bucket's policy or ACL admits anyone. It is `unknown` if neither does, but one could not be read. */
export async function readPublicAccess(bucket: Bucket): Promise<'yes' | 'no' | 'unknown'> {
  const [policy, acl] = await Promise.all([
    readBucketSetting(bucket, 'policy'),
    readBucketSetting(bucket, 'acl'),
  ]);
  const byPolicy = policy.value && isPublicPolicy(policy.value);
  const byAcl = acl.value && shaped('acl', acl.value).Grants?.some(isPublicGrant);
  if (byPolicy || byAcl) {
    const { value: block } = await readBucketSetting(bucket, 'public-access-block');
    if ((byPolicy && !block?.RestrictPublicBuckets) || (byAcl && !block?.IgnorePublicAcls)) return 'yes';
  }
  return isUnreadable(policy.state) || isUnreadable(acl.state) ? 'unknown' : 'no';
}
