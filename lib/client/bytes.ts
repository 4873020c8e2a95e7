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
): Promise<{ bytes: Uint8Array<ArrayBuffer>; end: 'whole' | 'cut' | 'broken' }> {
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
  } catch {
    return { bytes: concat(pieces), end: 'broken' };
  }
}

export function gunzip(stream: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  return (stream as ReadableStream<BufferSource>).pipeThrough(new DecompressionStream('gzip'));
}

export const streamOf = (bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> =>
  new Blob([bytes as Uint8Array<ArrayBuffer>]).stream();
