import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { Coding } from '@/lib/model/objects/download-form';
import { Problem } from '@/lib/model/problem';

const decoders = { gzip: createGunzip, br: createBrotliDecompress, deflate: createInflate };

/** The whole decoded content, with every gzip member. It ends in an error unless all `size` stored bytes were used. */
export async function* decodeContent(
  stored: AsyncIterable<Uint8Array>,
  coding: Coding,
  size: number,
): AsyncGenerator<Uint8Array> {
  const damaged = new Problem(
    'conflict',
    `The object is not valid ${coding}, although its Content-Encoding says so.`,
  );
  const decoder = decoders[coding]();
  try {
    yield* pipeline(Readable.from(stored, { objectMode: false }), decoder, () => undefined);
  } catch (error) {
    throw /^(Z_|ERR__)/.test((error as NodeJS.ErrnoException).code ?? '') ? damaged : error;
  }
  // zlib ignores whatever follows the compressed data.
  if (decoder.bytesWritten < size) throw damaged;
}
