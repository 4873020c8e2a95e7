import { Readable } from 'node:stream';
import { create as contentDisposition } from 'content-disposition';
import { nameOf } from '@/lib/model/keys';
import { isSafeInline } from '@/lib/model/serving';
import type { Bucket } from '@/lib/storage/connection';
import type { ObjectState } from '@/lib/storage/object-state';
import { readContent } from '@/lib/storage/read-content';

/** Names the file after its key, less the characters that could disguise its extension or break the header. */
export function dispositionFor(key: string, type: 'attachment' | 'inline'): string {
  const name = nameOf(key).replace(/[\p{Cc}\p{Bidi_Control}\\]/gu, '_');
  return contentDisposition(name || 'download', {
    type,
    fallback: name.replace(/[^ -~]|%/g, '_') || 'download',
  });
}

/** Stored bytes from the console's own origin, made unable to run as it. */
export async function contentReply(
  bucket: Bucket,
  state: ObjectState,
  request: Request,
  download: boolean,
): Promise<Response> {
  const { contentType = 'application/octet-stream', contentEncoding } = state.headers;
  const etag = `"${state.revision}"`;
  const headers = new Headers({
    etag,
    'last-modified': state.lastModified.toUTCString(),
    'accept-ranges': 'bytes',
    'cache-control': 'private, no-cache, no-transform',
    'content-type': contentType,
    'content-disposition': dispositionFor(
      state.key,
      !download && isSafeInline(contentType) ? 'inline' : 'attachment',
    ),
    'content-security-policy': "sandbox; default-src 'none'; media-src 'self'; img-src 'self'",
    'x-content-type-options': 'nosniff',
  });
  if (request.headers.get('if-none-match')?.includes(etag))
    return new Response(null, { status: 304, headers });
  if (contentEncoding) headers.set('content-encoding', contentEncoding);
  if (request.method === 'HEAD') {
    headers.set('content-length', String(state.size));
    return new Response(null, { headers });
  }

  // A resumed download whose object has changed must start again, not join two versions.
  const sameObject = (request.headers.get('if-range') ?? etag) === etag;
  const range = sameObject
    ? /^bytes=(\d+-\d*|-\d+)$/.exec(request.headers.get('range') ?? '')?.[0]
    : undefined;
  const content = await readContent(bucket, state, { range, signal: request.signal });
  if (content.length !== undefined) headers.set('content-length', String(content.length));
  if (content.range) headers.set('content-range', content.range);
  const body = Readable.toWeb(content.body, {
    strategy: new ByteLengthQueuingStrategy({ highWaterMark: 1 << 20 }),
  });
  return new Response(body as ReadableStream<Uint8Array>, { status: content.range ? 206 : 200, headers });
}
