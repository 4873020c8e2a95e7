import { visibleText } from './keys';

/** A likely typing mistake. It is only a warning, because S3 takes the text exactly as it was typed. */
export interface Slip {
  warning: string;
  /** What the person probably meant. */
  likely?: string;
}

interface PathContext {
  /** The folder that the typed text is added to. `likely` then includes it. */
  base?: string;
  /** The bucket's name, for a field that takes a whole path inside the bucket. */
  bucket?: string;
  /** The present name of a file that is being renamed. */
  fileName?: string;
}

function withoutBucket(typed: string, bucket: string | undefined): string | undefined {
  if (!bucket) return undefined;
  const [first, ...rest] = typed.replace(/^\s*(s3[an]?:\/\/|\/+)?/i, '').split('/');
  return first?.trim() === bucket ? rest.join('/') : undefined;
}

/** Finds the usual mistakes in a typed name, key or prefix. `likely` is the whole path with all of them corrected. */
export function pathSlip(typed: string, { base = '', bucket, fileName }: PathContext = {}): Slip | undefined {
  const inBucket = withoutBucket(typed, bucket);
  const typedSegments = (inBucket ?? typed).split('/');
  const segments = typedSegments.map((segment) => segment.trim());
  const isDots = (segment: string | undefined): boolean => segment === '.' || segment === '..';
  const namesFolder = segments.at(-1) === '' || isDots(segments.at(-1));
  const warnings = [
    inBucket !== undefined &&
      'The path begins with the bucket’s name, which would become a folder inside it.',
    segments.length > 1 && segments[0] === '' && 'A slash at the start makes a folder with no name.',
    segments.slice(1, -1).includes('') && 'Two slashes in a row make a folder with no name.',
    typedSegments.some((segment, index) => segment !== segments[index]) &&
      'Spaces at the start or end become part of the name.',
    segments.some(isDots) && 'S3 does not follow “.” or “..”. It makes a folder with that name.',
    fileName !== undefined &&
      segments.length > 1 &&
      segments.at(-1) === '' &&
      'A name that ends in a slash makes the file look like a folder.',
  ].filter(Boolean);
  if (warnings.length === 0) return undefined;

  const path = base.split('/').slice(0, -1);
  for (const segment of segments) {
    if (segment === '..') path.pop();
    else if (segment !== '' && segment !== '.') path.push(segment);
  }
  if (namesFolder) path.push(fileName ?? '');
  return { warning: warnings.join(' '), likely: path.join('/') };
}

/**
 * For the prefix of a lifecycle rule or a policy, which need not be a folder. An empty prefix would widen the rule to
 * the whole bucket, so it is never suggested.
 */
export function prefixSlip(typed: string, bucket: string): Slip | undefined {
  const slip = pathSlip(typed, { bucket: typed.includes('/') ? bucket : undefined });
  return slip && { ...slip, likely: slip.likely || undefined };
}

/** The number of letters that must be added, removed, replaced or swapped to turn one text into the other. */
function editDistance(a: string, b: string): number {
  let [beforeLast, last] = [[0], Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (last[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (last[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]),
        swapped ? (beforeLast[j - 2] ?? 0) + 1 : Infinity,
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

/** Warns of a bucket name that is not among the known ones, and suggests the closest. */
export function bucketSlip(typed: string, known: readonly string[]): Slip | undefined {
  if (typed === '' || known.includes(typed)) return undefined;
  const cleaned = typed
    .trim()
    .toLowerCase()
    .replace(/^s3[an]?:\/\/|^\/+|\/+$/g, '');
  const allowed = cleaned.length < 6 ? 1 : 2;
  const [closest] = known
    .filter((name) => Math.abs(name.length - cleaned.length) <= allowed)
    .map((name) => ({ name, distance: editDistance(cleaned, name.toLowerCase()) }))
    .filter(({ distance }) => distance <= allowed)
    .sort((a, b) => a.distance - b.distance);
  return { warning: `This connection lists no bucket named ${visibleText(typed)}.`, likely: closest?.name };
}
