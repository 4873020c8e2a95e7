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

/** Undefined where the read stalls. About one stream in a thousand of Chromium's stops, with no error and no end. */
async function readInTime(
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
 * Reads into one buffer again and again, since a fresh one for each piece costs as much as hashing it. What the stream
 * does not give is read by slices.
 */
export async function* piecesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = readerOf(blob);
  let at = 0;
  for (let buffer = new ArrayBuffer(pieceBytes); reader;) {
    const piece = await readInTime(reader, buffer);
    if (!piece) break;
    at += piece.length;
    buffer = piece.buffer;
    yield piece;
  }
  reader?.cancel().catch(() => undefined);
  for (; at < blob.size; at += pieceBytes)
    yield new Uint8Array(await blob.slice(at, at + pieceBytes).arrayBuffer());
}
