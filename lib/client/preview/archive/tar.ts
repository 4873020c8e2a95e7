import { isTarHeader } from '@/lib/model/objects/file-signatures';
import { MiB } from '@/lib/model/objects/parts';
import { periodicYield } from '../../bytes';
import { FormatError } from '../../format-error';
import { decodeExactly, decodeWhole } from '../../text/encodings';
import { streamRange } from '../ranges';
import { type ArchiveEntry, type Listing, maxEntries } from './listing';
import { type TarFile, type TarSource, tarSource } from './tar-source';

const blockBytes = 512;
const maxExtensionBytes = MiB;
const maxExtensionHeaders = 16;
const specialTypes: Record<string, string> = { 3: 'Device', 4: 'Device', 6: 'Named pipe', V: 'Volume label' };

/** The values that GNU and pax extension headers give to the entry after them. */
type Overrides = Map<string, Uint8Array>;

const ascii = (bytes: Uint8Array): string => decodeWhole(bytes, 'windows-1252');
const untilNul = (bytes: Uint8Array): Uint8Array =>
  bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
const padded = (size: number): number => Math.ceil(size / blockBytes) * blockBytes;
const damagedAt = (offset: number): FormatError =>
  new FormatError(
    offset === 0
      ? 'The first header is not valid. The file is damaged, or it is not a tar file.'
      : `The tar header at byte ${offset.toLocaleString('en')} is damaged.`,
  );

/** A number is octal text, or binary if it is too large for that or negative. */
function numberIn(field: Uint8Array): number {
  const [first = 0, ...rest] = field;
  if (first < 0x80) return parseInt(ascii(untilNul(field)).trim() || '0', 8);
  return rest.reduce((sum, byte) => sum * 256 + byte, first === 0xff ? -1 : first - 0x80);
}

/** Each record has the form "LENGTH key=value\n", where the length counts the bytes of the whole record. */
function addPaxRecords(bytes: Uint8Array, overrides: Overrides, offset: number): void {
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const equals = bytes.indexOf(0x3d, at);
    const [, length, key] = /^(\d+) (.+)$/s.exec(ascii(bytes.subarray(at, Math.max(at, equals)))) ?? [];
    const end = at + Number(length);
    if (!key || end <= equals || end > bytes.length) throw damagedAt(offset);
    overrides.set(key, bytes.subarray(equals + 1, end - 1));
    at = end;
  }
}

function overriddenNumber(overrides: Overrides, ...keys: string[]): number | undefined {
  const value = keys.map((key) => overrides.get(key)).find((bytes) => bytes?.length);
  return value && Number(ascii(value));
}

function nameIn(header: Uint8Array, overrides: Overrides): Pick<ArchiveEntry, 'name' | 'rawName'> {
  const short = untilNul(header.subarray(0, 100));
  // GNU headers have another signature, and keep times in the place of the prefix.
  const prefix = ascii(header.subarray(257, 263)) === 'ustar\0' ? untilNul(header.subarray(345, 500)) : [];
  const bytes =
    overrides.get('GNU.sparse.name') ??
    overrides.get('path') ??
    (prefix.length > 0 ? Uint8Array.of(...prefix, 0x2f, ...short) : short);
  const name = decodeExactly(bytes, 'utf-8');
  return name === undefined ? { name: ascii(bytes), rawName: bytes.slice() } : { name };
}

function describeEntry(
  file: TarFile,
  header: Uint8Array,
  overrides: Overrides,
  start: number,
  size: number,
): ArchiveEntry {
  const type = ascii(header.subarray(156, 157));
  const seconds = overriddenNumber(overrides, 'mtime') ?? numberIn(header.subarray(136, 148));
  const common = { ...nameIn(header, overrides), modified: new Date(seconds * 1000) };
  if (type === '1' || type === '2') {
    const target = decodeWhole(overrides.get('linkpath') ?? untilNul(header.subarray(157, 257)), 'utf-8');
    return { ...common, note: `${type === '1' ? 'Hard link' : 'Link'} to ${target}` };
  }
  if (type === '5' || type === 'D' || common.name.endsWith('/')) return common;
  if (specialTypes[type]) return { ...common, note: specialTypes[type] };
  const sparseSize =
    type === 'S'
      ? numberIn(header.subarray(483, 495))
      : overriddenNumber(overrides, 'GNU.sparse.realsize', 'GNU.sparse.size');
  const whyBeyondEnd = file.unpackAll
    ? 'This entry is too far into the compressed file. Download the whole file to open it.'
    : 'The file ends before this entry does.';
  const whyMissing = start + size > file.size ? whyBeyondEnd : undefined;
  return {
    ...common,
    size: sparseSize ?? size,
    open: contentOpener(file, start, size),
    whyUnreadable: sparseSize === undefined ? whyMissing : 'The preview cannot unpack a sparse file.',
  };
}

/** This is a function of its own so that the closure does not keep the header's buffer alive. */
function contentOpener(file: TarFile, start: number, size: number): ArchiveEntry['open'] {
  return async () => streamRange(file, start, start + size);
}

/** Reads the entry whose headers begin at `offset`. It returns nothing at the end of the archive. */
async function readEntry(
  file: TarFile,
  source: TarSource,
  offset: number,
): Promise<{ entry: ArchiveEntry; next: number } | undefined> {
  const overrides: Overrides = new Map();
  let at = offset;
  const take = async (length: number): Promise<Uint8Array> => {
    const bytes = await source.read(at, at + length);
    if (bytes.length < length)
      throw new FormatError('The tar file ends too early, so entries may be missing.');
    at += padded(length);
    return bytes;
  };
  for (let extensions = 0; extensions <= maxExtensionHeaders; extensions++) {
    const header = await take(blockBytes);
    if (header.every((byte) => byte === 0)) return undefined;
    const type = ascii(header.subarray(156, 157));
    const isExtension = /[xXgLK]/.test(type);
    const size =
      (isExtension ? undefined : overriddenNumber(overrides, 'size')) ?? numberIn(header.subarray(124, 136));
    if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0) throw damagedAt(at - blockBytes);
    if (!isExtension) {
      // The map of an old GNU sparse file can continue in further blocks.
      for (let continues = type === 'S' && header[482]; continues;) continues = (await take(blockBytes))[504];
      const storedSize = /[1-6]/.test(type) ? 0 : size;
      return { entry: describeEntry(file, header, overrides, at, storedSize), next: at + padded(storedSize) };
    }
    if (size > maxExtensionBytes) break;
    const body = await take(size);
    if (type === 'L' || type === 'K') overrides.set(type === 'L' ? 'path' : 'linkpath', untilNul(body));
    else if (type !== 'g') addPaxRecords(body, overrides, offset);
  }
  throw damagedAt(offset);
}

/** Lists a tar in the ustar, pax, GNU or V7 format. Tar libraries read every byte, where this skips the content. */
export function listTar(file: TarFile, firstSignal?: AbortSignal): Promise<Listing> {
  const source = tarSource(file);
  async function step(before: ArchiveEntry[], from: number, signal?: AbortSignal): Promise<Listing> {
    const entries = [...before];
    const yieldToPage = periodicYield();
    let offset = from;
    source.startStep();
    try {
      while (await source.reaches(offset, signal)) {
        const found = await readEntry(file, source, offset);
        if (!found) return { entries };
        if (entries.length === maxEntries)
          return {
            entries,
            notice: `This tar file has more entries. These are the first ${maxEntries.toLocaleString('en')}.`,
          };
        entries.push(found.entry);
        offset = found.next;
        await yieldToPage();
        signal?.throwIfAborted();
      }
    } catch (error) {
      if (!(error instanceof FormatError) || entries.length === 0) throw error;
      return { entries, notice: error.message };
    }
    return {
      entries,
      notice: 'A tar file has no index, and only its start has been read. It may have more entries.',
      more: (nextSignal) => step(entries, offset, nextSignal),
    };
  }
  return step([], 0, firstSignal);
}
