import { createHash } from 'node:crypto';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';
import {
  type Checksum,
  type ChecksumScheme,
  crcPolynomials,
  createHasher,
  isCrc,
  requestedAlgorithm,
} from './checksums';

interface CheckedPart {
  size: number;
  checksum: string | null;
}

export function multipartEtag(partMd5s: string[]): string {
  // The checksums come from the client and are not validated yet. A hash would throw on hex of an odd length, while a
  // buffer only ends early.
  const bytes = Buffer.from(partMd5s.join(''), 'hex');
  return `${createHash('md5').update(bytes).digest('hex')}-${partMd5s.length}`;
}

export function requestedScheme(headers: Fields): ChecksumScheme | undefined {
  const algorithm = requestedAlgorithm(headers);
  const asked = headers.get('x-amz-checksum-type');
  if (!algorithm && asked === undefined) return undefined;
  const type = asked ?? (algorithm === 'CRC64NVME' ? 'FULL_OBJECT' : 'COMPOSITE');
  if (algorithm && type === 'FULL_OBJECT' && isCrc(algorithm)) return { algorithm, type };
  if (algorithm && type === 'COMPOSITE' && algorithm !== 'CRC64NVME') return { algorithm, type };
  throw new S3Error(
    'InvalidRequest',
    `The checksum type ${type} does not go with ${algorithm ?? 'no algorithm'}.`,
  );
}

/** The object's checksum from those of its parts, without reading any of them. */
export async function joinChecksums(scheme: ChecksumScheme, parts: CheckedPart[]): Promise<Checksum> {
  const { algorithm, type } = scheme;
  if (type === 'FULL_OBJECT' && isCrc(algorithm)) {
    return { ...scheme, value: joinCrcs(crcPolynomials[algorithm], parts) };
  }
  const hasher = await createHasher(algorithm);
  for (const part of parts) hasher.update(Buffer.from(part.checksum ?? '', 'base64'));
  return { ...scheme, value: `${hasher.digest().toString('base64')}-${parts.length}` };
}

/** crc(A then B) = crc(A) · x^(bits in B) + crc(B), in polynomials over GF(2) modulo the CRC's own. */
function joinCrcs(polynomial: bigint, parts: CheckedPart[]): string {
  const width = polynomial.toString(2).length;
  const one = 1n << BigInt(width - 1);

  function multiply(a: bigint, b: bigint): bigint {
    let product = 0n;
    for (let bit = one, term = b; bit > 0n; bit >>= 1n) {
      if (a & bit) product ^= term;
      term = term & 1n ? (term >> 1n) ^ polynomial : term >> 1n;
    }
    return product;
  }

  function shiftBy(bytes: number): bigint {
    let power = one;
    for (let left = bytes, square = one >> 8n; left > 0; left = Math.floor(left / 2)) {
      if (left % 2) power = multiply(power, square);
      square = multiply(square, square);
    }
    return power;
  }

  const shifts = new Map<number, bigint>();
  let crc = 0n;
  for (const { size, checksum } of parts) {
    const shift = shifts.get(size) ?? shiftBy(size);
    shifts.set(size, shift);
    crc = multiply(crc, shift) ^ BigInt(`0x0${Buffer.from(checksum ?? '', 'base64').toString('hex')}`);
  }
  return Buffer.from(crc.toString(16).padStart(width / 4, '0'), 'hex').toString('base64');
}
