const pieceBytes = 1024 * 1024;
const stallMs = 2000;

function readerOf(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    // Safari has no such reader.
    return undefined;
  }
}

/** Undefined if the read stalls. In Chromium, about one blob stream in a thousand stops without an error or an end. */
async function readWithTimeout(
  reader: ReadableStreamBYOBReader,
  buffer: ArrayBuffer,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stalled = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, stallMs, undefined)));
  try {
    const read = await Promise.race([reader.read(new Uint8Array(buffer)), stalled]);
    return read?.done ? undefined : read?.value;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Reuses one buffer, since allocating one for each chunk costs as much as hashing it. If the stream stalls or is
 * unsupported, the rest is read in slices.
 */
export async function* readChunks(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = readerOf(blob);
  let at = 0;
  for (let buffer = new ArrayBuffer(pieceBytes); reader;) {
    const piece = await readWithTimeout(reader, buffer);
    if (!piece) break;
    at += piece.length;
    buffer = piece.buffer;
    yield piece;
  }
  reader?.cancel().catch(() => undefined);
  for (; at < blob.size; at += pieceBytes)
    yield new Uint8Array(await blob.slice(at, at + pieceBytes).arrayBuffer());
}
