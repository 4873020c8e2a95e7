import { compareKeys } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';

const dotsAtEnd = /(?<=^|\/)\s*\.\.?\s*$/;

/**
 * Sends a listing in a form that every server accepts. MinIO refuses a marker that lies outside the prefix, and a
 * prefix or marker that ends in a segment of dots, although `.` is a correct prefix for `.env`. The page may then
 * hold other keys, which `isWanted` rules out. Returns undefined if no key can follow the marker.
 */
export async function listWithinPrefix<Page>(
  prefix: string,
  after: string | undefined,
  list: (prefix: string, after?: string) => Promise<Page>,
): Promise<{ page: Page; isWanted: (key: string) => boolean } | undefined> {
  if (after !== undefined && !after.startsWith(prefix) && compareKeys(after, prefix) > 0) return undefined;
  const wider = prefix.replace(dotsAtEnd, '');
  const inside = (start: string, marker = after): string | undefined =>
    marker?.startsWith(start) && marker !== '' ? marker : undefined;
  try {
    return { page: await list(prefix, inside(prefix)), isWanted: (key) => key.startsWith(prefix) };
  } catch (error) {
    const earlier = after?.replace(dotsAtEnd, '');
    if (!isProblem(error, 'invalid') || (wider === prefix && earlier === after)) throw error;
    return {
      page: await list(wider, inside(wider, earlier)),
      isWanted: (key) => key.startsWith(prefix) && (earlier === after || compareKeys(key, after ?? '') > 0),
    };
  }
}
