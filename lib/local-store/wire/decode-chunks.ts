import { createHash } from 'node:crypto';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Signing } from './authenticate';
import { splitOnce } from './uri';

const maxLine = 1024;
const maxTrailerLines = 8;

/**
 * Unwraps an `aws-chunked` body, and fills `trailers` at its end. A signed chunk is passed on before its
 * signature is checked, to keep memory flat; nothing is committed until the whole body has passed.
 */
export async function* decodeChunks(
  source: AsyncIterable<Buffer>,
  signing: Signing,
  trailers: Map<string, string>,
): AsyncGenerator<Buffer> {
  const signed = signing.payloadHash.includes('HMAC');
  const reader = new Reader(source[Symbol.asyncIterator]());
  try {
    for (;;) {
      const header = /^([0-9a-f]{1,12})(?:;chunk-signature=(\w+))?$/i.exec(await reader.line());
      if (!header) throw malformed('A chunk does not start with its size.');
      const size = parseInt(header[1] ?? '', 16);
      const hash = signed ? createHash('sha256') : undefined;
      for await (const bytes of reader.bytes(size)) {
        hash?.update(bytes);
        yield bytes;
      }
      if (hash) signing.verifyNext('PAYLOAD', hash.digest('hex'), header[2] ?? '');
      if (size === 0) break;
      if ((await reader.line()) !== '') throw malformed('A chunk is longer than its size.');
    }

    for (let lines = 0; await reader.hasMore(); lines++) {
      if (lines === maxTrailerLines) throw new S3Error('MalformedTrailerError', 'The trailer is too long.');
      const [name, value] = splitOnce(await reader.line(), ':');
      if (name) trailers.set(name.toLowerCase(), value.trim());
    }
    const signature = trailers.get('x-amz-trailer-signature') ?? '';
    trailers.delete('x-amz-trailer-signature');
    if (signed && signing.payloadHash.endsWith('-TRAILER')) {
      const text = [...trailers].map(([name, value]) => `${name}:${value}\n`).join('');
      signing.verifyNext('TRAILER', createHash('sha256').update(text).digest('hex'), signature);
    }
  } finally {
    await reader.close();
  }
}

class Reader {
  private pending: Buffer = Buffer.alloc(0);

  constructor(private readonly source: AsyncIterator<Buffer>) {}

  async hasMore(): Promise<boolean> {
    while (this.pending.length === 0) {
      const next = await this.source.next();
      if (next.done) return false;
      this.pending = next.value;
    }
    return true;
  }

  async line(): Promise<string> {
    let line = '';
    while (!line.endsWith('\n')) {
      await this.requireMore();
      const length = this.pending.indexOf('\n') + 1 || this.pending.length;
      if (line.length + length > maxLine) throw malformed('A chunk header is too long.');
      line += this.take(length).toString('latin1');
    }
    return line.replace(/\r?\n$/, '');
  }

  async *bytes(count: number): AsyncGenerator<Buffer> {
    for (let left = count; left > 0;) {
      await this.requireMore();
      const bytes = this.take(left);
      left -= bytes.length;
      yield bytes;
    }
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }

  private async requireMore(): Promise<void> {
    if (!(await this.hasMore())) throw new S3Error('IncompleteBody', 'The body ended before its last chunk.');
  }

  private take(atMost: number): Buffer {
    const bytes = this.pending.subarray(0, atMost);
    this.pending = this.pending.subarray(bytes.length);
    return bytes;
  }
}

function malformed(reason: string): S3Error {
  return new S3Error('InvalidRequest', `The aws-chunked body is malformed. ${reason}`);
}
