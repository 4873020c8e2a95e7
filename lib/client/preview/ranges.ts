import { MiB } from '@/lib/model/objects/parts';
import { concat, streamFrom } from '../bytes';

/** Bytes with random access. `end` is exclusive. */
export interface Readable {
  size: number;
  read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** Serves the first bytes from memory, so that they are not downloaded twice. */
export function withStart(held: Uint8Array<ArrayBuffer>, file: Readable): Readable {
  return {
    size: file.size,
    async read(start, end) {
      if (Math.min(end, file.size) <= held.length) return held.slice(start, end);
      if (start >= held.length) return file.read(start, end);
      return concat([held.subarray(start), await file.read(held.length, end)]);
    },
  };
}

async function* growingRanges(file: Readable, start: number, end: number): AsyncGenerator<Uint8Array, void> {
  for (let at = start, length = MiB / 4; at < end; at += length, length = Math.min(2 * length, 4 * MiB))
    yield await file.read(at, Math.min(at + length, end));
}

/** Requests each range only when it is read, so a reader that stops early has downloaded little that it did not use. */
export const streamRange = (file: Readable, start = 0, end = file.size): ReadableStream<Uint8Array> =>
  streamFrom(growingRanges(file, start, end));
