import { nameOf, visibleText } from '@/lib/model/keys';

/** The last segment of a key or folder, as it is shown. */
export function keyLabel(key: string): string {
  return visibleText(nameOf(key)) || '(no name)';
}

/** What a person types to confirm a permanent change: the name, or the bucket's where no keyboard gives that one. */
export function typedName(key: string, bucket: string): string {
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
