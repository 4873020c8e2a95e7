import { setMaxListeners } from 'node:events';
import { makeZip } from 'client-zip';
import { downloadForm } from '@/lib/model/objects/download-form';
import { numberedKey } from '@/lib/model/objects/numbered-key';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { DamagedContent, decodeContent } from '../read/decode-content';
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
  if (error instanceof DamagedContent)
    return new Problem('conflict', `${JSON.stringify(entry.key)} cannot go into a ZIP. ${error.message}`);
  if (error instanceof Error && error.name === 'AbortError') return error;
  return new Problem(
    'storage-failed',
    `${JSON.stringify(entry.key)} could not be read. ${(error as Error).message}`,
  );
}

/** Reads the first chunk ahead, because it decides what the member holds and how it is named. */
async function fileMember(entry: ZipEntry, opening: Promise<RelayedContent>): Promise<Member> {
  const fail = (error: unknown): never => {
    throw named(entry, error);
  };
  const { body, headers } = await opening.catch(fail);
  const chunks = body[Symbol.asyncIterator]();
  const first = await chunks.next().catch(fail);
  async function* stored(): AsyncGenerator<Uint8Array> {
    if (first.done) return;
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  const { decode, suffix } = downloadForm(entry.path, headers, first.done ? new Uint8Array() : first.value);
  async function* input(): AsyncGenerator<Uint8Array> {
    try {
      yield* decode ? decodeContent(stored(), decode, entry.size) : stored();
    } catch (error) {
      fail(error);
    }
  }
  return { name: entry.path + suffix, lastModified: new Date(entry.lastModified), input: input() };
}

/** Starts to read a small object at once, and returns the function that makes its member. */
function prepare(
  bucket: Bucket,
  entry: ZipEntry | ZipNote,
  signal: AbortSignal,
): () => Member | Promise<Member> {
  if ('text' in entry) return () => ({ name: entry.path, lastModified: new Date(), input: entry.text });
  if (entry.path.endsWith('/'))
    return () => ({ name: entry.path, lastModified: new Date(entry.lastModified) });
  const open = (): Promise<RelayedContent> =>
    relayContent(bucket, entry, { signal, whole: entry.size <= smallBytes });
  const early = entry.size <= smallBytes ? open() : undefined;
  // A failed read is thrown when its entry is reached.
  early?.catch(() => undefined);
  return () => fileMember(entry, early ?? open());
}

async function* members(
  bucket: Bucket,
  entries: AsyncIterable<ZipEntry | ZipNote>,
  signal: AbortSignal,
): AsyncGenerator<Member> {
  const queue: ReturnType<typeof prepare>[] = [];
  // The plan's names are unique, but a suffix such as .zst is added only now.
  const compressedNames = new Set<string>();
  const unique = (member: Member): Member => {
    let { name } = member;
    if (!/\.(gz|br|zz|zst)$/i.test(name)) return member;
    for (let number = 2; compressedNames.has(name.toLowerCase()); number++)
      name = numberedKey(member.name, number);
    compressedNames.add(name.toLowerCase());
    return { ...member, name };
  };
  for await (const entry of entries) {
    queue.push(prepare(bucket, entry, signal));
    for (const make of queue.splice(0, queue.length - ahead)) yield unique(await make());
  }
  for (const make of queue) yield unique(await make());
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
