const reservedPrefixes = ['xn--', 'sthree-', 'amzn-s3-demo-'];
const reservedSuffixes = ['-s3alias', '--ol-s3', '.mrap', '--table-s3', '-an'];

/** S3's rules for a new bucket. Existing buckets may have names that break them. */
export function whyBadBucketName(name: string): string | undefined {
  if (name.length < 3 || name.length > 63) {
    return `A bucket name has 3 to 63 characters; this one has ${name.length}.`;
  }
  const stray = /[^a-z0-9.-]/u.exec(name)?.[0];
  if (stray) {
    return `A bucket name holds only lower-case letters, digits, dots and hyphens, not ${JSON.stringify(stray)}.`;
  }
  if (/^[.-]|[.-]$/.test(name)) return 'A bucket name begins and ends with a letter or a digit.';
  if (name.includes('..')) return 'A bucket name cannot have two dots in a row.';
  if (/^\d+\.\d+\.\d+\.\d+$/.test(name)) return 'A bucket name cannot look like an IP address.';
  if (isDirectoryBucket(name)) return directoryBucketsUnsupported;
  const prefix = reservedPrefixes.find((reserved) => name.startsWith(reserved));
  if (prefix) return `S3 reserves bucket names that begin with "${prefix}".`;
  const suffix = reservedSuffixes.find((reserved) => name.endsWith(reserved));
  if (suffix) return `S3 reserves bucket names that end with "${suffix}".`;
  return undefined;
}

export const directoryBucketsUnsupported =
  'Strata does not support directory buckets (S3 Express One Zone). They have no versions, and their listings are not in order. Use a general purpose bucket.';

/** A directory bucket, or an access point of one, is known by the end of its name. */
export const isDirectoryBucket = (name: string): boolean => /--xa?-s3$/.test(name);
