import { isGzip, isZstd, typeBySignature } from '@/lib/model/objects/file-signatures';
import { MiB } from '@/lib/model/objects/parts';
import { contentCoding } from '@/lib/model/objects/serving';
import { gunzip, readUpTo } from '../bytes';
import { type ContentSource, readRange, readStream } from '../content-source';
import { FormatError } from '../format-error';
import { type Detected, detectEncoding } from '../text/detect-encoding';
import { previewKind, type PreviewKind } from './preview-kind';
import { type Readable, streamRange, withStart } from './ranges';

export type { Readable };

export interface Content extends Readable {
  source: ContentSource;
  kind: PreviewKind;
  /** Absent for what is not text. */
  text?: Detected;
  /** Explains why only part of the content is available. */
  truncationNotice?: string;
  /** Unpacks the whole file from its start. It is present only if `size` is less than the unpacked size. */
  unpackAll?: () => Promise<ReadableStream<Uint8Array>>;
}

const firstBytes = 256 * 1024;
const maxUnpackedBytes = 16 * MiB;

function truncationNotice({ end, error }: Awaited<ReturnType<typeof readUpTo>>): string | undefined {
  if (end === 'whole') return undefined;
  if (end === 'cut') return 'A compressed file can only be read from its start, so this is its first 16 MiB.';
  if (error instanceof FormatError) return `The file could not be unpacked completely. ${error.message}`;
  // This is how the browser reports that it could not undo a Content-Encoding.
  if (error instanceof TypeError) return 'The rest could not be unpacked: the file is damaged.';
  throw error;
}

/** Reads a version's first bytes and decides how to show it. The rest is read only when a view needs it. */
export async function openContent(source: ContentSource, signal?: AbortSignal): Promise<Content> {
  const stored = await readRange(source, 0, firstBytes, signal);
  const storedFile = (until?: AbortSignal): Readable =>
    withStart(stored, { size: source.size, read: (from, to) => readRange(source, from, to, until) });
  const coding = contentCoding(source.headers);
  const isPacked = isGzip(stored) || isZstd(stored) || /^(br|zstd|deflate)$/.test(coding ?? '');
  const unpack = async (until?: AbortSignal): Promise<ReadableStream<Uint8Array>> => {
    if (isGzip(stored)) return gunzip(streamRange(storedFile(until)));
    if (isZstd(stored)) return (await import('./archive/zstd')).unzstd(streamRange(storedFile(until)), until);
    return readStream(source, until, source.url);
  };
  const unpacked = isPacked ? await readUpTo(await unpack(signal), maxUnpackedBytes) : undefined;
  const usable = unpacked?.bytes.length || unpacked?.end === 'whole' ? unpacked : undefined;
  const { size, read }: Readable = usable
    ? { size: usable.bytes.length, read: async (from, to) => usable.bytes.slice(from, to) }
    : storedFile();
  const start = (usable?.bytes ?? stored).subarray(0, firstBytes);
  const text = detectEncoding(start, {
    ...source.headers,
    // Silent audio and single-colour images also contain few control characters, so known binary types are checked
    // strictly.
    loosely: !typeBySignature(start),
    cut: start.length < size || usable?.end === 'cut',
  });
  return {
    source,
    size,
    read,
    text,
    kind: previewKind(source, start, text?.encoding, !usable || coding !== undefined),
    truncationNotice: unpacked && truncationNotice(unpacked),
    unpackAll: usable?.end === 'cut' ? () => unpack() : undefined,
  };
}
