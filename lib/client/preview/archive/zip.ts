import {
  configure,
  type CreateReadableOptions,
  type Entry,
  ERR_ENCRYPTED_CENTRAL_DIRECTORY,
  ERR_EOCDR_NOT_FOUND,
  ERR_INVALID_CRC32,
  ERR_SPLIT_ZIP_FILE,
  Reader,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { MiB } from '@/lib/model/objects/parts';
import { periodicYield, streamFrom } from '../../bytes';
import { FormatError } from '../../format-error';
import { type Readable, streamRange } from '../ranges';
import { type ArchiveEntry, type Listing, maxEntries } from './listing';

// The page's policy allows no worker from a blob. Small chunks bound what one step can inflate to, at about 16 MiB.
configure({ useWebWorkers: false, chunkSize: 16 * 1024 });

const firstEntries = 10_000;
const maxDirectoryBytes = 16 * MiB;
/** An entry's header is read in two steps, and this much usually covers both. */
const minReadBytes = 1024;
const [stored, deflate, deflate64] = [0, 8, 9];
const otherMethods: Record<number, string> = { 12: 'bzip2', 14: 'LZMA', 93: 'zstd', 95: 'xz', 98: 'PPMd' };

const causes: Record<string, string> = {
  [ERR_EOCDR_NOT_FOUND]:
    'The list of entries at the end of this ZIP file is missing. The file is incomplete, or it is not a ZIP file.',
  [ERR_SPLIT_ZIP_FILE]:
    'This is one part of a split ZIP file, and it cannot be read without the other parts.',
  [ERR_ENCRYPTED_CENTRAL_DIRECTORY]: 'The list of entries in this ZIP file is encrypted.',
};

class RangeReader extends Reader<Readable> {
  /** The library asked for a longer list of entries than it was given. */
  isDirectoryCut = false;
  private readonly cached: { start: number; bytes: Uint8Array }[] = [];
  private readonly requestFailures = new Set<unknown>();

  constructor(private readonly file: Readable) {
    super(file);
    this.size = file.size;
  }

  private readonly request: Readable['read'] = (start, end) =>
    this.file.read(start, end).catch((error: unknown) => {
      this.requestFailures.add(error);
      throw error;
    });

  /** The library reads only headers and the list of entries in this way, and it reads them repeatedly. */
  override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
    if (Math.min(length, this.size - start) > maxDirectoryBytes) this.isDirectoryCut = true;
    const end = Math.min(this.size, start + Math.min(length, maxDirectoryBytes));
    let range = this.cached.find((one) => one.start <= start && end <= one.start + one.bytes.length);
    if (!range) {
      range = { start, bytes: await this.request(start, Math.max(end, start + minReadBytes)) };
      this.cached.push(range);
    }
    return range.bytes.slice(start - range.start, end - range.start);
  }

  override createReadable({
    offset = 0,
    size = this.size - offset,
  }: CreateReadableOptions = {}): ReadableStream<Uint8Array> {
    return streamRange({ size: this.size, read: this.request }, offset, offset + size);
  }

  /** A failed request stays as it is, because it says nothing about the file. */
  explain(error: unknown, describe: (message: string) => string): unknown {
    if (this.requestFailures.has(error)) return error;
    return new FormatError(describe(error instanceof Error ? error.message : ''));
  }
}

// Names are only shown and never used as paths, so one such as "../a" must not hide the whole archive.
const entriesOf = (reader: RangeReader): AsyncGenerator<Entry, boolean> =>
  new ZipReader(reader, { filenameValidation: 'tolerant', checkCrc32: true }).getEntriesGenerator();

/** The library's entries take too much memory to keep, so the one that is opened is found again. */
async function openEntry(
  reader: RangeReader,
  index: number,
  signal?: AbortSignal,
): Promise<ReadableStream<Uint8Array>> {
  const yieldToPage = periodicYield();
  let position = 0;
  for await (const entry of entriesOf(reader)) {
    await yieldToPage();
    signal?.throwIfAborted();
    if (position++ < index || entry.directory) continue;
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    const output = readable.getReader();
    const describe = (message: string): string =>
      `“${entry.filename}” is damaged: ${message === ERR_INVALID_CRC32 ? 'its checksum does not match' : 'it cannot be unpacked'}.`;
    const unpacking = entry.getData(writable);
    // If the entry's header is wrong, the library fails without ending the stream.
    unpacking.catch(() => output.cancel().catch(() => undefined));
    async function* pieces(): AsyncGenerator<Uint8Array, void> {
      try {
        for (let read = await output.read(); !read.done; read = await output.read()) yield read.value;
        await unpacking;
      } catch (error) {
        throw reader.explain(error, describe);
      }
    }
    return streamFrom(pieces(), (reason) => output.cancel(reason));
  }
  throw new FormatError('The entry is missing from the ZIP file.');
}

function whyUnreadable({ encrypted, compressionMethod: method }: Entry): string | undefined {
  if (encrypted) return 'This entry is encrypted with a password. Download the whole ZIP file to open it.';
  return [stored, deflate, deflate64].includes(method)
    ? undefined
    : `This entry is compressed with ${otherMethods[method] ?? `method ${method}`}, which the preview cannot unpack.`;
}

function describeEntry(entry: Entry, open: ArchiveEntry['open']): ArchiveEntry {
  const { filename: name, rawFilename, lastModDate: modified } = entry;
  const isUnicode = entry.filenameUTF8 || rawFilename.every((byte) => byte < 0x80);
  const common = { name, rawName: isUnicode ? undefined : rawFilename, modified };
  if (entry.directory) return common;
  const note = entry.encrypted ? 'Encrypted' : entry.symlink ? 'Symbolic link' : undefined;
  return { ...common, size: entry.uncompressedSize, note, open, whyUnreadable: whyUnreadable(entry) };
}

/** Reads only the list of entries at the end of the file. */
export function listZip(file: Readable, firstSignal?: AbortSignal): Promise<Listing> {
  const reader = new RangeReader(file);
  const unlisted = entriesOf(reader);
  const listed: ArchiveEntry[] = [];
  const partial = (entries: ArchiveEntry[]): Listing => ({
    entries,
    notice: `This ZIP file has more entries. These are the first ${entries.length.toLocaleString('en')}.`,
  });
  async function step(length: number, signal?: AbortSignal): Promise<Listing> {
    const yieldToPage = periodicYield();
    try {
      // One entry more than is shown tells whether the list goes on.
      while (listed.length <= length && !signal?.aborted) {
        const next = await unlisted.next();
        if (next.done) return { entries: listed };
        listed.push(describeEntry(next.value, entryOpener(reader, listed.length)));
        await yieldToPage();
      }
    } catch (error) {
      const failure = reader.explain(
        error,
        (message) => causes[message] ?? 'The list of entries in this ZIP file is damaged.',
      );
      if (listed.length === 0 || !(failure instanceof FormatError)) throw failure;
      // The cut may have gone through the last name.
      if (reader.isDirectoryCut) return partial(listed.slice(0, -1));
      return { entries: listed, notice: `${failure.message} Only its start is shown.` };
    }
    signal?.throwIfAborted();
    const more: Listing['more'] = (nextSignal) => step(Math.min(2 * length, maxEntries), nextSignal);
    return { ...partial(listed.slice(0, length)), more: length < maxEntries ? more : undefined };
  }
  return step(firstEntries, firstSignal);
}

/** This is a function of its own so that the closure does not keep the library's entry alive. */
function entryOpener(reader: RangeReader, index: number): ArchiveEntry['open'] {
  return (signal) => openEntry(reader, index, signal);
}
