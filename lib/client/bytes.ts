import { FormatError } from './format-error';

export function concat(pieces: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const piece of pieces) joined.set(piece, (end += piece.length) - piece.length);
  return joined;
}

export function hexOf(bytes: Uint8Array, between = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(between);
}

/** Reads at most `maxBytes`, and reports why it stopped. The rest is never downloaded. */
export async function readUpTo(
  stream: ReadableStream<Uint8Array>,
  maxBytes: number,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; end: 'whole' | 'cut' | 'broken'; error?: unknown }> {
  const reader = stream.getReader();
  const pieces: Uint8Array[] = [];
  try {
    for (let size = 0; size <= maxBytes;) {
      const { done, value } = await reader.read();
      if (done) return { bytes: concat(pieces), end: 'whole' };
      pieces.push(value.subarray(0, maxBytes - size));
      size += value.length;
    }
    await reader.cancel();
    return { bytes: concat(pieces), end: 'cut' };
  } catch (error) {
    return { bytes: concat(pieces), end: 'broken', error };
  }
}

const maxBusyMs = 25;

/** Returns a function for a long loop to await. It lets the page handle input and paint at short intervals. */
export function periodicYield(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < maxBusyMs) return;
    // A timer would be slowed to one a second in a background tab.
    const { port1, port2 } = new MessageChannel();
    await new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(undefined);
    });
    port1.close();
    since = performance.now();
  };
}

/** A stream that computes each piece only when it is read. */
export function streamFrom(
  pieces: AsyncIterator<Uint8Array, void>,
  cancel?: (reason: unknown) => Promise<void>,
): ReadableStream<Uint8Array> {
  const yieldToPage = periodicYield();
  return new ReadableStream(
    {
      async pull(controller) {
        await yieldToPage();
        const { done, value } = await pieces.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel,
    },
    { highWaterMark: 0 },
  );
}

/** Deflate can expand a slice about a thousand times, so this bounds what one step holds in memory. */
const gzipSliceBytes = 4096;

async function* gunzipped(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const { Inflate, Z_SYNC_FLUSH } = await import('pako');
  const output: Uint8Array[] = [];
  let member: InstanceType<typeof Inflate> | undefined;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    for (let at = 0; at < read.value.length;) {
      // Some programs pad a file with zeros after its last member.
      if (member?.ended && read.value[at] === 0) {
        at++;
        continue;
      }
      if (!member || member.ended) {
        member = new Inflate({ windowBits: 31 });
        member.onData = (piece) => void output.push(piece.slice());
      }
      const slice = read.value.subarray(at, at + gzipSliceBytes);
      const isValid = member.push(slice, Z_SYNC_FLUSH);
      yield* output.splice(0);
      if (!isValid) throw new FormatError('The gzip data is damaged.');
      at += slice.length - (member as unknown as { strm: { avail_in: number } }).strm.avail_in;
    }
  }
  if (!member?.ended) throw new FormatError('The gzip data ends too early.');
}

/** Unpacks every member of a gzip stream. The browser's own DecompressionStream fails after the first. */
export function gunzip(stream: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  const reader = stream.getReader();
  return streamFrom(gunzipped(reader), (reason) => reader.cancel(reason));
}

export const streamOf = (bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> =>
  new Blob([bytes as Uint8Array<ArrayBuffer>]).stream();
