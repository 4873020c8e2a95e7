import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import {
  createCRC32,
  createCRC64,
  createXXHash128,
  createXXHash3,
  createXXHash64,
  type IHasher,
} from 'hash-wasm';
import { notImplemented, S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';

export const algorithms = [
  'CRC32',
  'CRC32C',
  'CRC64NVME',
  'MD5',
  'SHA1',
  'SHA256',
  'SHA512',
  'XXHASH64',
  'XXHASH3',
  'XXHASH128',
] as const;
export type Algorithm = (typeof algorithms)[number];

export interface ChecksumScheme {
  algorithm: Algorithm;
  type: 'FULL_OBJECT' | 'COMPOSITE';
}

export interface Checksum extends ChecksumScheme {
  /** In base64, and with `-N` for a composite of N parts. */
  value: string;
}

/** In reflected form. */
export const crcPolynomials = { CRC32: 0xedb88320n, CRC32C: 0x82f63b78n, CRC64NVME: 0x9a6c9329ac4bc9b5n };

/** Only a CRC of a whole object can be worked out from those of its parts. */
export function isCrc(algorithm: Algorithm): algorithm is keyof typeof crcPolynomials {
  return algorithm in crcPolynomials;
}

interface Hasher {
  update(bytes: Buffer): unknown;
  digest(): Buffer;
}

export async function createHasher(algorithm: Algorithm): Promise<Hasher> {
  if (algorithm === 'XXHASH64') return fromWasm(await createXXHash64());
  if (algorithm === 'XXHASH3') return fromWasm(await createXXHash3());
  if (algorithm === 'XXHASH128') return fromWasm(await createXXHash128());
  if (!isCrc(algorithm)) return createHash(algorithm);
  if (algorithm === 'CRC32C') return fromWasm(await createCRC32(Number(crcPolynomials.CRC32C)));
  if (algorithm === 'CRC64NVME') return fromWasm(await createCRC64(crcPolynomials.CRC64NVME.toString(16)));
  let crc = 0;
  return {
    update: (bytes) => bytes.length > 0 && (crc = crc32(bytes, crc)),
    digest: () => Buffer.from(crc.toString(16).padStart(8, '0'), 'hex'),
  };
}

function fromWasm(hasher: IHasher): Hasher {
  hasher.init();
  return { update: (bytes) => hasher.update(bytes), digest: () => Buffer.from(hasher.digest('binary')) };
}

interface Measured {
  size: number;
  md5: string;
  checksum?: Checksum;
}

/** The size, MD5 and optional checksum of bytes as they pass. */
export class Digests {
  private size = 0;
  private readonly md5 = createHash('md5');
  private result?: Measured;

  private constructor(private readonly extra?: { algorithm: Algorithm; hasher: Hasher }) {}

  static async start(algorithm: Algorithm | undefined): Promise<Digests> {
    return new Digests(algorithm && { algorithm, hasher: await createHasher(algorithm) });
  }

  update(chunk: Buffer): void {
    this.size += chunk.length;
    this.md5.update(chunk);
    this.extra?.hasher.update(chunk);
  }

  async *watch(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      this.update(chunk);
      yield chunk;
    }
  }

  finish(): Measured {
    return (this.result ??= {
      size: this.size,
      md5: this.md5.digest('hex'),
      checksum: this.extra && {
        algorithm: this.extra.algorithm,
        type: 'FULL_OBJECT',
        value: this.extra.hasher.digest().toString('base64'),
      },
    });
  }
}

export function checksumHeader(algorithm: Algorithm): string {
  return `x-amz-checksum-${algorithm.toLowerCase()}`;
}

export function checksumHeaders(checksum: Checksum | undefined): Record<string, string> {
  if (!checksum) return {};
  return { [checksumHeader(checksum.algorithm)]: checksum.value, 'x-amz-checksum-type': checksum.type };
}

export function checksumXml(checksum: Checksum | undefined): Record<string, string> {
  return checksum ? { [`Checksum${checksum.algorithm}`]: checksum.value, ChecksumType: checksum.type } : {};
}

/** The checksum that a request carries. One without a value comes in the trailer. */
export function declaredChecksum(headers: Fields): { algorithm: Algorithm; value?: string } | undefined {
  const trailer = headers.get('x-amz-trailer')?.toLowerCase();
  if (trailer && !algorithms.map(checksumHeader).includes(trailer))
    throw notImplemented(`the trailer ${trailer}`);
  const [algorithm, second] = algorithms.filter(
    (candidate) => headers.has(checksumHeader(candidate)) || trailer === checksumHeader(candidate),
  );
  if (second) throw new S3Error('InvalidRequest', 'A request can carry only one x-amz-checksum header.');
  return algorithm && { algorithm, value: headers.get(checksumHeader(algorithm)) };
}

export function requestedAlgorithm(headers: Fields): Algorithm | undefined {
  const name = headers.get('x-amz-checksum-algorithm')?.toUpperCase();
  const algorithm = algorithms.find((candidate) => candidate === name);
  if (name !== undefined && !algorithm) throw notImplemented(`the checksum algorithm ${name}`);
  return algorithm;
}
