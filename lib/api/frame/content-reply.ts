import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { create as contentDisposition } from 'content-disposition';
import { nameOf } from '@/lib/model/keys';
import { type DownloadForm, downloadForm } from '@/lib/model/objects/download-form';
import { contentCoding, isSafeInline } from '@/lib/model/objects/serving';
import { Problem } from '@/lib/model/problem';
import type { Bucket } from '@/lib/storage/connection/connection';
import { decodeContent } from '@/lib/storage/read/decode-content';
import type { ObjectState } from '@/lib/storage/read/object-state';
import { readContent, relayContent, type RelayedContent } from '@/lib/storage/read/read-content';
import { type Chunks, type Transfer, withTransfer } from './transfer';

/** Names the file after its key, less the characters that could disguise its extension or break the header. */
export function dispositionFor(key: string, type: 'attachment' | 'inline'): string {
  const name = nameOf(key).replace(/[\p{Cc}\p{Bidi_Control}\\]/gu, '_');
  return contentDisposition(name || 'download', {
    type,
    fallback: name.replace(/[^ -~]|%/g, '_') || 'download',
  });
}

export function attachmentHeaders(name: string, contentType: string): Record<string, string> {
  return {
    'content-type': contentType,
    'content-disposition': dispositionFor(name, 'attachment'),
    'cache-control': 'no-store, no-transform',
  };
}

/** The first piece is read before the reply begins, so that a refusal is an error and not a short file. */
export async function textDownload(name: string, pieces: AsyncGenerator<string>): Promise<Response> {
  const first = await pieces.next();
  async function* whole(): AsyncGenerator<string> {
    if (!first.done) yield first.value;
    yield* pieces;
  }
  const body = Readable.toWeb(Readable.from(whole(), { objectMode: false })) as ReadableStream<Uint8Array>;
  return new Response(body, {
    headers: attachmentHeaders(name, name.endsWith('.csv') ? 'text/csv; charset=utf-8' : 'application/jsonl'),
  });
}

/**
 * Evaluates HTTP's conditional headers, with the revision as the ETag. Returns whether the caller's copy is still
 * current.
 */
function isUnchanged({ headers }: Request, etag: string, lastModified: Date): boolean {
  const names = (header: string): boolean | undefined =>
    headers.has(header) ? headers.get(header) === '*' || headers.get(header)?.includes(etag) : undefined;
  const seconds = Math.floor(lastModified.getTime() / 1000);
  const secondsIn = (header: string): number => Date.parse(headers.get(header) ?? '') / 1000;
  if (!(names('if-match') ?? !(seconds > secondsIn('if-unmodified-since')))) {
    throw new Problem('stale', 'The object changed after you read it.');
  }
  return names('if-none-match') ?? seconds <= secondsIn('if-modified-since');
}

interface ContentOptions {
  download: boolean;
  raw?: boolean;
  /** The link that the download came through, for its fair share of the relay. */
  link?: string;
  /** A range without an end gets at most this many bytes. */
  openRangeBytes?: number;
  /** Returns the chunks to send, or refuses the download. */
  beforeSending?(transfer: Transfer, chunks: Chunks, length: number): Promise<Chunks>;
}

function rangeOf({ headers }: Request, etag: string, openRangeBytes?: number): string | undefined {
  // A resumed download whose object has changed must start again, not join two versions.
  if ((headers.get('if-range') ?? etag) !== etag) return undefined;
  const range = /^bytes=(\d+-\d*|-\d+)$/.exec(headers.get('range') ?? '')?.[0];
  const start = /=(\d{1,15})-$/.exec(range ?? '')?.[1];
  return start && openRangeBytes ? `${range}${Number(start) + openRangeBytes - 1}` : range;
}

/** Without its key, storage hides the headers of an object under a customer key, so then they come from this read. */
async function formOf(bucket: Bucket, state: ObjectState, raw: boolean | undefined): Promise<DownloadForm> {
  if (state.size === 0 || !(state.needsCustomerKey || contentCoding(state.headers))) return { suffix: '' };
  const { body, headers } = await readContent(bucket, state, { range: 'bytes=0-15' });
  return downloadForm(state.key, headers, await buffer(body), raw);
}

/** A stored header can hold text that a reply's header cannot. */
const sendable = (value: string): string => value.replace(/[^ -~]/g, '_');

/** Serves stored bytes from the console's origin, with headers that stop them from running as part of the console. */
export async function contentReply(
  bucket: Bucket,
  state: ObjectState,
  request: Request,
  { download, raw, link, openRangeBytes, beforeSending }: ContentOptions,
): Promise<Response> {
  if (state.needsCustomerKey && !bucket.customerKey) {
    throw new Problem(
      'invalid',
      'This object is encrypted with a customer key, and can be read only with that key.',
    );
  }
  const etag = `"${state.revision}"`;
  const headers = new Headers({
    etag,
    'last-modified': state.lastModified.toUTCString(),
    'accept-ranges': 'bytes',
    'cache-control': `private, ${state.needsCustomerKey ? 'no-store' : 'no-cache'}, no-transform`,
    'content-security-policy': "sandbox; default-src 'none'; media-src 'self'; img-src 'self'",
    'x-content-type-options': 'nosniff',
  });
  if (isUnchanged(request, etag, state.lastModified)) return new Response(null, { status: 304, headers });

  const reader = state.needsCustomerKey ? bucket : { ...bucket, customerKey: undefined };
  const { decode, suffix } = download ? await formOf(reader, state, raw) : { decode: undefined, suffix: '' };
  const describe = (content: Omit<RelayedContent, 'body'>): void => {
    const stored = raw ? {} : content.headers;
    const coding = contentCoding(stored);
    const isPacked = download && coding !== undefined && !decode;
    const contentType = (isPacked ? undefined : stored.contentType) ?? 'application/octet-stream';
    headers.set('content-type', sendable(contentType));
    headers.set(
      'content-disposition',
      dispositionFor(state.key + suffix, !download && isSafeInline(contentType) ? 'inline' : 'attachment'),
    );
    if (decode) headers.set('accept-ranges', 'none');
    else headers.set('content-length', String(content.length ?? state.size));
    if (coding && !download) headers.set('content-encoding', sendable(coding));
    if (content.range) headers.set('content-range', content.range);
  };
  if (request.method === 'HEAD') {
    describe({ headers: state.headers });
    return new Response(null, { headers });
  }

  const range = decode ? undefined : rangeOf(request, etag, openRangeBytes);
  return withTransfer(bucket.connection.fileSlots, { request, link }, async (transfer) => {
    const content = await relayContent(reader, state, { range, signal: transfer.signal });
    describe(content);
    const chunks =
      (await beforeSending?.(transfer, content.body, content.length ?? state.size)) ?? content.body;
    return new Response(transfer.body(decode ? decodeContent(chunks, decode, state.size) : chunks), {
      status: content.range ? 206 : 200,
      headers,
    });
  });
}

export const redirect = (location: string): Response =>
  new Response(null, { status: 302, headers: { location, 'cache-control': 'no-store' } });
