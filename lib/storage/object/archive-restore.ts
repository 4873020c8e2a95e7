import { RestoreObjectCommand } from '@aws-sdk/client-s3';
import { isArchiveClass } from '@/lib/model/history/version-stamp';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ArchiveRestoreRequest, ArchiveState, ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { addressOf, findHead, type ObjectHead, readState } from '../read/object-state';
import { dateIn } from '../read/wire-text';

/** Null for a version that is not archived. */
export function archiveStateOf({ head }: ObjectHead): ArchiveState | null {
  if (!isArchiveClass(head.StorageClass) && head.ArchiveStatus === undefined) return null;
  if (head.Restore === undefined) return { state: 'archived' };
  if (head.Restore.includes('ongoing-request="true"')) return { state: 'thawing' };
  return { state: 'thawed', until: dateIn(head.Restore) };
}

export function whyNeedsArchiveRestore(version: ObjectHead): string | undefined {
  const archive = archiveStateOf(version);
  return archive && archive.state !== 'thawed'
    ? 'This version must be restored from the archive first.'
    : undefined;
}

/** A listing shows only the class. An object in Intelligent-Tiering keeps its class when it is archived, so it takes a HEAD. */
export async function whyArchived(
  bucket: Bucket,
  { key, versionId, storageClass }: { key: string; versionId: string | null; storageClass?: string },
): Promise<string | undefined> {
  if (!isArchiveClass(storageClass) && storageClass !== 'INTELLIGENT_TIERING') return undefined;
  const head = await findHead(bucket, { key, versionId: versionId ?? undefined });
  return head && whyNeedsArchiveRestore(head);
}

/** A copy of an archived version goes to the standard class, because in its own it could not be read. */
export function noteOnClass(storageClass: string | undefined): string | undefined {
  return isArchiveClass(storageClass)
    ? `The version is archived in ${storageClass}. Its copy is stored as STANDARD, so that it can be read.`
    : undefined;
}

export async function beginArchiveRestore(
  bucket: Bucket,
  ref: ObjectRef,
  { days, tier }: ArchiveRestoreRequest,
): Promise<void> {
  const version = await readState(bucket, ref);
  if (!archiveStateOf(version))
    throw new Problem(
      'conflict',
      'This version is not archived, so it does not need to be restored from the archive.',
    );
  // Intelligent-Tiering restores an object permanently, and refuses a number of days.
  const Days = version.head.ArchiveStatus === undefined ? days : undefined;
  const RestoreRequest = { Days, GlacierJobParameters: { Tier: tier } };
  await bucket.client
    .send(new RestoreObjectCommand({ ...addressOf(bucket, version), RestoreRequest }))
    .catch((error: unknown) => {
      if (!isProblem(error) || error.storage?.code !== 'RestoreAlreadyInProgress') throw error;
    });
}
