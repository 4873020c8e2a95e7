import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { Coding } from '@/lib/model/objects/download-form';
import { Problem } from '@/lib/model/problem';

const decoders = { gzip: createGunzip, br: createBrotliDecompress, deflate: createInflate };

export class DamagedContent extends Problem {
  constructor(coding: Coding) {
    super(
      'conflict',
      `The file is damaged in storage: it is marked as compressed with ${coding}, but cannot be unpacked.`,
    );
  }
}

/**
 * The whole decoded content, with every gzip member. It ends in an error unless all `size` stored bytes were used or
 * are zeros that pad the end.
 */
export async function* decodeContent(
  stored: AsyncIterable<Uint8Array>,
  coding: Coding,
  size: number,
): AsyncGenerator<Uint8Array> {
  const source = stored[Symbol.asyncIterator]();
  let [bytesRead, dataEnd] = [0, 0];
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    const read = await source.next();
    if (read.done) return read;
    const last = read.value.findLastIndex(Boolean);
    if (last >= 0) dataEnd = bytesRead + last + 1;
    bytesRead += read.value.length;
    return read;
  };
  const decoder = decoders[coding]();
  try {
    const input = Readable.from({ [Symbol.asyncIterator]: () => ({ next }) }, { objectMode: false });
    yield* pipeline(input, decoder, () => undefined);
    // zlib ignores whatever follows the compressed data, so the rest is checked here.
    for (let isDone = false; !isDone && dataEnd <= decoder.bytesWritten;)
      isDone = (await next()).done ?? false;
  } catch (error) {
    throw /^(Z_|ERR__)/.test((error as NodeJS.ErrnoException).code ?? '')
      ? new DamagedContent(coding)
      : error;
  } finally {
    source.return?.().catch(() => undefined);
  }
  if (dataEnd > decoder.bytesWritten || bytesRead < size) throw new DamagedContent(coding);
}
