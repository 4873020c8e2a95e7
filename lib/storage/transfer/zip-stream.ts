import { setMaxListeners } from 'node:events';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { makeZip } from 'client-zip';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { relayContent, type RelayedContent } from '../read/read-content';
import type { ZipEntry, ZipNote } from './zip-plan';

type Bytes = AsyncIterable<Uint8Array>;
type Member =
  { name: string; lastModified: Date } | { name: string; lastModified: Date; input: Bytes | string };

/** Small objects are fetched this far ahead, or the ZIP would wait a round trip for each. */
const ahead = 16;
const smallBytes = 256 * 1024;

function named(entry: ZipEntry, error: unknown): unknown {
  if (isProblem(error, 'stale', 'not-found'))
    return new Problem(
      'conflict',
      `${JSON.stringify(entry.key)} was replaced or permanently deleted while the ZIP was being made.`,
    );
  if (error instanceof Error && error.name === 'AbortError') return error;
  return new Problem(
    'storage-failed',
    `${JSON.stringify(entry.key)} could not be read. ${(error as Error).message}`,
  );
}

/** As a browser would save it: what is stored with `Content-Encoding: gzip` comes out decoded. */
async function* bytesOf(entry: ZipEntry, opening: () => Promise<RelayedContent>): AsyncGenerator<Uint8Array> {
  try {
    const { body, headers } = await opening();
    const decoded: Bytes =
      headers.contentEncoding === 'gzip' && entry.size > 0
        ? pipeline(Readable.from(body, { objectMode: false }), createGunzip(), () => undefined)
        : body;
    yield* decoded;
  } catch (error) {
    throw named(entry, error);
  }
}

async function* members(
  bucket: Bucket,
  entries: AsyncIterable<ZipEntry | ZipNote>,
  signal: AbortSignal,
): AsyncGenerator<Member> {
  const queue: Member[] = [];
  for await (const entry of entries) {
    if ('text' in entry) {
      queue.push({ name: entry.path, lastModified: new Date(), input: entry.text });
      continue;
    }
    const member = { name: entry.path, lastModified: new Date(entry.lastModified) };
    const open = (): Promise<RelayedContent> =>
      relayContent(bucket, entry, { signal, whole: entry.size <= smallBytes });
    const early = entry.size <= smallBytes && !entry.path.endsWith('/') ? open() : undefined;
    // A failed read is thrown when its entry is reached.
    early?.catch(() => undefined);
    queue.push(
      entry.path.endsWith('/') ? member : { ...member, input: bytesOf(entry, () => early ?? open()) },
    );
    if (queue.length > ahead) yield* queue.splice(0, 1);
  }
  yield* queue;
}

/** The ZIP64 of a plan. On any failure the stream errors before the ZIP's index, so that no short ZIP looks whole. */
export function zipStream(
  bucket: Bucket,
  entries: AsyncIterable<ZipEntry | ZipNote>,
  signal: AbortSignal,
): ReadableStream<Uint8Array> {
  // Each read that is ahead listens to it.
  setMaxListeners(2 * ahead, signal);
  return makeZip(members(bucket, entries, signal));
}
