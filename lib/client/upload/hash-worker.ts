import { createMD5 } from 'hash-wasm';
import { readChunks } from './read-chunks';

export interface HashRequest {
  blob: Blob;
  /** Cuts the blob into files of these sizes, and asks for its bytes back. */
  sizes?: number[];
}

/** Null where the blob cannot be read. */
export type HashReply = { md5s: string[]; bytes?: ArrayBuffer } | null;

const ready = createMD5();

async function hash({ blob, sizes }: HashRequest): Promise<NonNullable<HashReply>> {
  const hasher = await ready;
  const digest = (): string => btoa(String.fromCharCode(...hasher.digest('binary')));
  if (sizes) {
    const bytes = await blob.arrayBuffer();
    let end = 0;
    const md5s = sizes.map((size) => {
      hasher.init().update(new Uint8Array(bytes, (end += size) - size, size));
      return digest();
    });
    return { md5s, bytes };
  }
  hasher.init();
  for await (const piece of readChunks(blob)) hasher.update(piece);
  return { md5s: [digest()] };
}

addEventListener('message', ({ data }: MessageEvent<HashRequest>) => {
  hash(data).then(
    (reply) => postMessage(reply, { transfer: reply.bytes ? [reply.bytes] : [] }),
    () => postMessage(null),
  );
});
