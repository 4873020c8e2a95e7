import { createMD5, createSHA256 } from 'hash-wasm';
import { readChunks } from './read-chunks';

export interface HashRequest {
  blob: Blob;
  /** Cuts the blob into files of these sizes, and asks for its bytes back. */
  sizes?: number[];
  /** Asks for SHA-256 in place of MD5. */
  sha256?: true;
}

/** Null where the blob cannot be read. */
export type HashReply = { digests: string[]; bytes?: ArrayBuffer } | null;

const ready = createMD5();

async function hash({ blob, sizes, sha256 }: HashRequest): Promise<NonNullable<HashReply>> {
  const hasher = await (sha256 ? createSHA256() : ready);
  const digest = (): string => btoa(String.fromCharCode(...hasher.digest('binary')));
  if (sizes) {
    const bytes = await blob.arrayBuffer();
    let end = 0;
    const digests = sizes.map((size) => {
      hasher.init().update(new Uint8Array(bytes, (end += size) - size, size));
      return digest();
    });
    return { digests, bytes };
  }
  hasher.init();
  for await (const piece of readChunks(blob)) hasher.update(piece);
  return { digests: [digest()] };
}

addEventListener('message', ({ data }: MessageEvent<HashRequest>) => {
  hash(data).then(
    (reply) => postMessage(reply, { transfer: reply.bytes ? [reply.bytes] : [] }),
    () => postMessage(null),
  );
});
