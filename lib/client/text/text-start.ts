import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { BucketRef } from '../address';
import { api } from '../api';

const mostBytes = 256 * 1024;

/** The start of a version as UTF-8 text, or no text where it is something else. The rest is never downloaded. */
export async function readTextStart(
  params: BucketRef,
  { key, versionId, size, headers }: ObjectDetails,
  signal: AbortSignal,
): Promise<{ text?: string; whole: boolean }> {
  const response = await api('GET /connections/{connection}/buckets/{bucket}/content', {
    params,
    query: { key, versionId: versionId ?? undefined },
    // A browser cannot unpack a range of gzip, so there the stream is just left early.
    headers: headers.contentEncoding || size <= mostBytes ? {} : { range: `bytes=0-${mostBytes}` },
    signal,
  });
  const reader = response.body?.getReader();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [text, read] = ['', 0];
  for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
    try {
      text += decoder.decode(piece.value.subarray(0, mostBytes - read), { stream: true });
    } catch {
      text += '\0';
    }
    read += piece.value.length;
    if (read > mostBytes || text.includes('\0')) break;
  }
  await reader?.cancel();
  return { text: text.includes('\0') ? undefined : text, whole: read <= mostBytes };
}
