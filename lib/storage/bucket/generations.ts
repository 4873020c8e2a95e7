import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { Problem } from '@/lib/model/problem';
import type { Page } from '@/lib/model/schemas/common';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { askSubresource } from '../connection/subresource';
import { bareEtag, decodeListed } from '../read/wire-text';
import { fromXml } from './settings/setting-xml';

const generationSchema = z.string().regex(/^\d+$/);
const versionSchema = z.object({
  Key: z.string(),
  Generation: generationSchema,
  IsLatest: z.string().optional(),
  LastModified: z.coerce.date(),
  ETag: z.string().optional(),
  Size: z.coerce.number(),
});
const listingSchema = z.object({
  EncodingType: z.string().optional(),
  IsTruncated: z.string().optional(),
  NextMarker: z.string().optional(),
  NextGenerationMarker: z.string().optional(),
  Version: z.preprocess((found) => [found ?? []].flat(), z.array(versionSchema)),
});

/** One key's generations in Google's order, which is oldest first. */
async function* generationsOf(bucket: Bucket, key: string): AsyncGenerator<HistoryEntry> {
  let position = {};
  for (;;) {
    const query = { versions: 'true', prefix: key, 'encoding-type': 'url', ...position };
    const { text } = await askSubresource(bucket, 'GET', 'versions', { query });
    const page = listingSchema.safeParse(fromXml(text, 'ListBucketResult')).data;
    if (!page)
      throw new Problem(
        'storage-failed',
        'Storage did not list the generations in the form that Google documents.',
      );
    for (const { Key, Generation, IsLatest, LastModified, ETag, Size } of page.Version) {
      // The prefix also matches longer keys, and those all come after this one.
      if (decodeListed(Key, page.EncodingType) !== key) return;
      yield {
        kind: 'version',
        versionId: Generation,
        latest: IsLatest === 'true',
        lastModified: LastModified.toISOString(),
        size: Size,
        etag: bareEtag(ETag),
      };
    }
    if (page.IsTruncated !== 'true') return;
    const generation = page.Version.at(-1)?.Generation ?? page.NextGenerationMarker;
    if (!generation)
      throw new Problem(
        'storage-failed',
        'Storage sent part of a listing without saying where it continues.',
      );
    const marker = page.Version.length > 0 ? key : decodeListed(page.NextMarker ?? key, page.EncodingType);
    position = { marker, 'generation-marker': generation };
  }
}

/** A page of an object's history on Google, newest first. It reads past the older generations and keeps only one page. */
export async function generationPage(
  bucket: Bucket,
  { key, cursor, limit }: { key: string; cursor?: string; limit: number },
): Promise<Page<HistoryEntry>> {
  const before = decodeCursor(cursor, z.object({ before: generationSchema }))?.before;
  const entries: HistoryEntry[] = [];
  let hasOlder = false;
  for await (const entry of generationsOf(bucket, key)) {
    if (before !== undefined && BigInt(entry.versionId) >= BigInt(before)) break;
    if (entries.unshift(entry) > limit) [entries.length, hasOlder] = [limit, true];
  }
  return { entries, cursor: hasOlder ? encodeCursor({ before: entries.at(-1)?.versionId }) : null };
}
