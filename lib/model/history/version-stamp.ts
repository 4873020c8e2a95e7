/** A version as a listing shows it: enough to tell later whether it is still the current one. */
export interface VersionStamp {
  /** Null where storage did not name it. */
  versionId: string | null;
  etag: string;
  size: number;
  /** Empty where it is not known. */
  lastModified: string;
}

export function stampOf(version: {
  versionId: string | null;
  etag?: string;
  size?: number;
  lastModified: string | Date;
}): VersionStamp {
  const { versionId, etag = '', size = 0, lastModified } = version;
  return {
    versionId,
    etag,
    size,
    lastModified: typeof lastModified === 'string' ? lastModified : lastModified.toISOString(),
  };
}

/** On Ceph, the time that a HEAD gives for a null version moves with every later write to its key, so it is left out. */
export function stampOfHead(head: Parameters<typeof stampOf>[0]): VersionStamp {
  return stampOf(head.versionId === 'null' ? { ...head, lastModified: '' } : head);
}

export function hasOwnId({ versionId }: { versionId: string | null }): boolean {
  return versionId !== null && versionId !== 'null';
}

/** Null stands for "no object". */
export function isSameVersion(expected: VersionStamp | null, found: VersionStamp | null): boolean {
  if (!expected || !found) return expected === found;
  if (hasOwnId(expected) && found.versionId !== null) return expected.versionId === found.versionId;
  if (expected.versionId === 'null' && hasOwnId(found)) return false;
  // The id "null" is reused. A listing may give milliseconds where a HEAD gives only seconds.
  const [a, b] = [Date.parse(expected.lastModified), Date.parse(found.lastModified)];
  const sameTime = a % 1000 && b % 1000 ? a === b : Math.floor(a / 1000) === Math.floor(b / 1000);
  return (sameTime || Number.isNaN(a + b)) && expected.etag === found.etag;
}

export function notAsPlanned(expected: VersionStamp | null, what: 'wrote' | 'deleted' = 'wrote'): string {
  if (!expected) return 'An object with this name already exists. Nothing was changed.';
  return `Someone ${what} this object after the plan was made, so it was left as it is.`;
}

export function whyNotAsPlanned(
  expected: VersionStamp | null,
  found: VersionStamp | null,
): string | undefined {
  return isSameVersion(expected, found) ? undefined : notAsPlanned(expected, found ? 'wrote' : 'deleted');
}

const archiveClasses = ['GLACIER', 'DEEP_ARCHIVE'];

export function isArchiveClass(storageClass: string | undefined): boolean {
  return archiveClasses.includes(storageClass ?? '');
}

/** The storage classes of AWS. Other servers have fewer, or their own. */
export const commonStorageClasses = [
  'STANDARD',
  'STANDARD_IA',
  'ONEZONE_IA',
  'INTELLIGENT_TIERING',
  'GLACIER_IR',
  ...archiveClasses,
];
