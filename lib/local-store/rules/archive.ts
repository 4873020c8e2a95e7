import { S3Error } from '@/lib/local-store/s3-error';

/** The time during which an archived version can be read. */
export interface Thaw {
  from: number;
  until: number;
}

interface Stored {
  storageClass: string;
  details: { thaw?: Thaw };
}

export const archiveClasses = ['GLACIER', 'DEEP_ARCHIVE'];

/** Seconds where AWS takes hours: long enough for a client to meet a thaw in progress. */
export const restoreMs = { Expedited: 1_000, Standard: 3_000, Bulk: 5_000 };

export function currentRestore({ details: { thaw } }: Stored, now: number): Thaw | undefined {
  return thaw && now < thaw.until ? thaw : undefined;
}

export function requireReadable(version: Stored, now: number): void {
  const thaw = currentRestore(version, now);
  if (!archiveClasses.includes(version.storageClass) || (thaw && thaw.from <= now)) return;
  const advice = thaw ? 'Its restore is not finished.' : 'Restore it before reading it.';
  throw new S3Error('InvalidObjectState', `The object is archived in ${version.storageClass}. ${advice}`);
}

export function restoreHeader(version: Stored, now: number): string | undefined {
  const thaw = currentRestore(version, now);
  if (!thaw) return undefined;
  if (now < thaw.from) return 'ongoing-request="true"';
  return `ongoing-request="false", expiry-date="${new Date(thaw.until).toUTCString()}"`;
}
