import { Decompress } from 'fzstd';
import { createXXHash64, type IHasher } from 'hash-wasm';
import { MiB } from '@/lib/model/objects/parts';
import { sizeInWords } from '@/lib/model/size-text';
import { concat, periodicYield, streamFrom } from '../../bytes';
import { FormatError } from '../../format-error';
import { StreamCursor } from '../stream-cursor';

/** The decoder allocates the whole window at once. The zstd command has the same limit by default. */
const maxWindowBytes = 128 * MiB;
const maxBlockBytes = 128 * 1024;
const frameMagic = 0xfd2fb528;

const damaged = (): FormatError => new FormatError('The zstd data is damaged.');
const endsEarly = (): FormatError => new FormatError('The zstd data ends too early.');
const littleEndian = (bytes: Uint8Array): number => bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);

async function take(input: StreamCursor, length: number): Promise<Uint8Array> {
  const bytes = await input.take(length);
  if (bytes.length < length) throw endsEarly();
  return bytes;
}

/** Reads what follows a frame's magic number, as RFC 8878 defines it. */
async function readFrameHeader(input: StreamCursor): Promise<{ bytes: Uint8Array; hasChecksum: boolean }> {
  const descriptor = await take(input, 1);
  const flags = littleEndian(descriptor);
  if (flags & 8) throw damaged();
  const isSingleSegment = (flags & 0x20) !== 0;
  const window = await take(input, isSingleSegment ? 0 : 1);
  const dictionary = await take(input, [0, 1, 2, 4][flags & 3] ?? 0);
  const size = await take(input, flags >> 6 ? 2 ** (flags >> 6) : Number(isSingleSegment));
  if (littleEndian(dictionary) !== 0)
    throw new FormatError('It was compressed with a zstd dictionary, which is not part of the file.');
  const code = littleEndian(window);
  const windowBytes = isSingleSegment ? littleEndian(size) : 2 ** (10 + (code >> 3)) * (1 + (code & 7) / 8);
  if (windowBytes > maxWindowBytes)
    throw new FormatError(
      `It needs a zstd window of ${sizeInWords(windowBytes)}, and the limit is ${sizeInWords(maxWindowBytes)}.`,
    );
  return { bytes: concat([descriptor, window, dictionary, size]), hasChecksum: (flags & 4) !== 0 };
}

/** The decoder unpacks all that it is given in one call, so it gets one block at a time. It checks no checksum. */
async function* frameContent(
  input: StreamCursor,
  magic: Uint8Array,
  hash: IHasher,
): AsyncGenerator<Uint8Array, void> {
  const header = await readFrameHeader(input);
  const output: Uint8Array[] = [];
  const decoder = new Decompress((piece) => void output.push(piece));
  decoder.push(concat([magic, header.bytes]));
  hash.init();
  for (let isLast = false; !isLast;) {
    const blockHeader = await take(input, 3);
    const fields = littleEndian(blockHeader);
    const [isRun, size] = [(fields & 6) === 2, fields >> 3];
    if (size > maxBlockBytes) throw damaged();
    isLast = (fields & 1) === 1;
    const block = await take(input, isRun ? 1 : size);
    const checksum = await take(input, isLast && header.hasChecksum ? 4 : 0);
    try {
      decoder.push(concat([blockHeader, block, checksum]), isLast);
    } catch {
      throw damaged();
    }
    const content = concat(output.splice(0));
    hash.update(content);
    yield content;
    if (checksum.length > 0 && parseInt(hash.digest('hex').slice(8), 16) !== littleEndian(checksum))
      throw new FormatError('The zstd checksum does not match, so what is shown may be wrong.');
  }
}

async function* allFrames(input: StreamCursor, signal?: AbortSignal): AsyncGenerator<Uint8Array, void> {
  const hash = await createXXHash64();
  const yieldToPage = periodicYield();
  for (let magic = await input.take(4); magic.length > 0; magic = await input.take(4)) {
    const number = littleEndian(magic);
    if (number === frameMagic) {
      for await (const piece of frameContent(input, magic, hash)) {
        signal?.throwIfAborted();
        yield piece;
      }
    } else if (number >>> 4 === 0x184d2a5) {
      if (!(await input.advance(littleEndian(await take(input, 4))))) throw endsEarly();
      await yieldToPage();
    } else throw damaged();
  }
}

/** Unpacks every frame of a zstd stream. */
export function unzstd(stream: ReadableStream<Uint8Array>, signal?: AbortSignal): ReadableStream<Uint8Array> {
  const input = new StreamCursor(stream);
  return streamFrom(allFrames(input, signal), (reason) => input.cancel(reason));
}
