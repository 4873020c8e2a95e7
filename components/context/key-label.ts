import { nameOf, visibleText } from '@/lib/model/keys';

/** The last segment of a key or folder, as it is shown. */
export function keyLabel(key: string): string {
  return visibleText(nameOf(key)) || '(no name)';
}

/**
 * What the user types to confirm a permanent change: the object's name, or the bucket's name if that is hard to
 * type.
 */
export function confirmationName(key: string, bucket: string): string {
  const name = nameOf(key);
  return /^[ -~]{1,48}$/.test(name) && visibleText(name) === name ? name : bucket;
}

export function placeLabel({
  connection,
  bucket,
  prefix,
}: {
  connection?: string;
  bucket?: string;
  prefix?: string;
}): string {
  return [connection, bucket, prefix].flatMap((part) => (part ? [visibleText(part)] : [])).join(' / ');
}
