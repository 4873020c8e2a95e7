import { S3Error } from '@/lib/local-store/s3-error';

/** The time during which an archived version can be read. */
export interface RestorePeriod {
  from: number;
  until: number;
}

interface Stored {
  storageClass: string;
  details: { thaw?: RestorePeriod };
}

export const archiveClasses = ['GLACIER', 'DEEP_ARCHIVE'];

/** A restore takes seconds where AWS takes hours. That is long enough for a client to see a restore in progress. */
export const restoreMs = { Expedited: 1_000, Standard: 3_000, Bulk: 5_000 };

export function currentRestore({ details: { thaw } }: Stored, now: number): RestorePeriod | undefined {
  return thaw && now < thaw.until ? thaw : undefined;
}

export function requireReadable(version: Stored, now: number): void {
  const restore = currentRestore(version, now);
  if (!archiveClasses.includes(version.storageClass) || (restore && restore.from <= now)) return;
  const advice = restore ? 'Its restore is not finished.' : 'Restore it before reading it.';
  throw new S3Error('InvalidObjectState', `The object is archived in ${version.storageClass}. ${advice}`);
}

export function restoreHeader(version: Stored, now: number): string | undefined {
  const restore = currentRestore(version, now);
  if (!restore) return undefined;
  if (now < restore.from) return 'ongoing-request="true"';
  return `ongoing-request="false", expiry-date="${new Date(restore.until).toUTCString()}"`;
}
