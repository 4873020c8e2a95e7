import type { Schema } from '@/lib/db/schema';
import type { Facts } from '@/lib/model/indexing/findings';
import { isProblem } from '@/lib/model/problem';
import { conditionsOf } from '@/lib/model/settings/lifecycle-rule';
import { shaped } from '@/lib/model/settings/shapes';
import { isUnreadable } from '@/lib/model/unreadable';
import { readPublicAccess } from '@/lib/storage/bucket/settings/public-access';
import { readBucketSetting } from '@/lib/storage/bucket/settings/stored-settings';
import { describeVersioning } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';
import { allIncomplete } from '@/lib/storage/transfer/incomplete-uploads';

export async function readFacts(bucket: Bucket): Promise<Omit<Facts, 'uploadsListed'>> {
  const [{ versioning }, lifecycle, publicAccess] = await Promise.all([
    describeVersioning(bucket),
    readBucketSetting(bucket, 'lifecycle'),
    readPublicAccess(bucket),
  ]);
  const expiring = (lifecycle.value ? shaped('lifecycle', lifecycle.value).Rules : []).flatMap((rule) => {
    const { Prefix = '', ...narrower } = conditionsOf(rule);
    return rule.Status === 'Enabled' && rule.NoncurrentVersionExpiration && Object.keys(narrower).length === 0
      ? [Prefix]
      : [];
  });
  return {
    versioning,
    expiring: isUnreadable(lifecycle.state) ? null : expiring,
    isPublic: publicAccess === 'yes',
  };
}

/**
 * Passes the incomplete uploads under a prefix to the callback, a page at a time. Returns false if storage will not
 * list them.
 */
export async function readUploads(
  bucket: Bucket,
  scanId: string,
  prefix: string,
  take: (rows: Schema['index_uploads'][]) => unknown,
): Promise<boolean> {
  try {
    for await (const page of allIncomplete(bucket, prefix)) {
      const rows = page.entries.map(({ key, bytes, startedAt }) => ({
        scan_id: scanId,
        object_key: key,
        bytes: bytes ?? 0,
        started_at: startedAt,
      }));
      if (rows.length > 0) await take(rows);
    }
    return true;
  } catch (error) {
    if (isProblem(error, 'unsupported', 'storage-denied')) return false;
    throw error;
  }
}
