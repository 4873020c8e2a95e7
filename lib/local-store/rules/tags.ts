import { S3Error } from '@/lib/local-store/s3-error';

export type Tag = [key: string, value: string];

const allowed = /^[\p{L}\p{Z}\p{N}+\-=._:/@]*$/u;

/** Returns the tags in order of their keys. */
export function checkTags(tags: Tag[], limit = 10): Tag[] {
  const reason = whyBadTags(tags, limit);
  if (reason) throw new S3Error('InvalidTag', reason);
  return tags.toSorted(([a], [b]) => (a < b ? -1 : 1));
}

function whyBadTags(tags: Tag[], limit: number): string | undefined {
  if (tags.length > limit) return `There can be at most ${limit} tags.`;
  if (new Set(tags.map(([key]) => key)).size < tags.length) return 'Two tags have the same key.';
  for (const [key, value] of tags) {
    if (key.length < 1 || key.length > 128) return 'A tag key must have 1 to 128 characters.';
    if (value.length > 256) return 'A tag value can have at most 256 characters.';
    if (key.startsWith('aws:')) return 'Tag keys that start with aws: are reserved.';
    if (!allowed.test(key + value)) return 'A tag can hold only letters, digits, spaces and + - = . _ : / @';
  }
  return undefined;
}
