import type { Database } from '@/lib/db/database';
import type { Condition } from '@/lib/model/condition';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { ObjectRef, WriteResult } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { whyNeedsArchiveRestore } from '../object/archive-restore';
import { aclOfReplaced } from '../object/inherited-acl';
import { readState } from '../read/object-state';
import { recordRestores } from '../read/restored-versions';
import { copyObject } from './copy-object';
import { expectState } from './guarded-write';

/** Makes an old version current by writing it again on top. The history only grows. */
export async function restoreVersion(
  db: Database,
  bucket: Bucket,
  ref: Required<ObjectRef>,
  condition: Condition,
): Promise<WriteResult> {
  const { key, versionId } = ref;
  const [source, current] = await Promise.all([readState(bucket, ref), expectState(bucket, key, condition)]);
  if (current && (current.versionId ?? 'null') === versionId)
    throw new Problem('conflict', 'This version is the current one already.');
  refuseIf('conflict', whyNeedsArchiveRestore(source));
  const acl = await aclOfReplaced(bucket, key, current);
  const result = await copyObject({ from: bucket, source, to: bucket, key, acl }, condition);
  await recordRestores(db, bucket, [{ key, source, made: result }]);
  return result;
}
