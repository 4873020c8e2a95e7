import type { ObjectDetails, ObjectHeaders } from '@/lib/model/schemas/object';
import type { BucketRef } from './address';
import { apiUrl, fetchFromConsole } from './api';
import { streamOf } from './bytes';

/** The URLs and properties of one version's content. */
export interface ContentSource {
  name: string;
  size: number;
  headers: ObjectHeaders;
  revision: string;
  /** Serves the content with its type and encoding, for use in an element. */
  url: string;
  /** Serves the bytes exactly as they are stored. */
  rawUrl: string;
  /** Every byte that is read counts against a download limit. */
  isMetered?: boolean;
}

export function contentSource(params: BucketRef, object: ObjectDetails): ContentSource {
  const { key, versionId, size, headers, revision } = object;
  const urlOf = (more: { raw: 'true' } | { revision: string }): string =>
    apiUrl('GET /connections/{connection}/buckets/{bucket}/content', {
      params,
      query: { key, versionId: versionId ?? undefined, ...more },
    });
  // A page reuses the picture or media that it loaded from a URL, whatever the cache headers say.
  return { name: key, size, headers, revision, url: urlOf({ revision }), rawUrl: urlOf({ raw: 'true' }) };
}

/** Why the page cannot read these bytes. */
export function whyUnreadable({ needsCustomerKey, thaw }: ObjectDetails): string | undefined {
  if (needsCustomerKey) return 'This file is encrypted with a customer key. Download it with that key.';
  return thaw && thaw.state !== 'thawed'
    ? 'This version is archived. Restore it from the archive under Details first.'
    : undefined;
}

// Every read names the revision, so that two of them never come from different writes.
const ofRevision = ({ revision }: ContentSource): Record<string, string> => ({ 'if-match': `"${revision}"` });

export async function readStream(
  source: ContentSource,
  signal?: AbortSignal,
  url = source.rawUrl,
): Promise<ReadableStream<Uint8Array>> {
  return (
    (await fetchFromConsole(url, { headers: ofRevision(source), signal })).body ?? streamOf(new Uint8Array())
  );
}

/** `end` is exclusive. */
export async function readRange(
  source: ContentSource,
  start: number,
  end: number,
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  const last = Math.min(end, source.size) - 1;
  if (last < start) return new Uint8Array();
  const headers = { ...ofRevision(source), range: `bytes=${start}-${last}` };
  const response = await fetchFromConsole(source.rawUrl, { headers, signal });
  if (response.status !== 206 && last - start + 1 < source.size) {
    await response.body?.cancel();
    throw new Error('Storage, or a proxy on the way, sent the whole file when a part was asked for.');
  }
  return new Uint8Array(await response.arrayBuffer());
}
