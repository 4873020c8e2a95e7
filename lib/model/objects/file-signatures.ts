/** Each type with what its first bytes look like, read as Latin-1. */
const signatures: [type: string, start: RegExp][] = [
  ['application/gzip', /^\x1F\x8B\x08/],
  ['application/zstd', /^\x28\xB5\x2F\xFD/],
  ['application/zip', /^PK(\x03\x04|\x05\x06|\x07\x08)/],
  ['application/pdf', /^%PDF-/],
  // PARE begins an encrypted file. The control character tells it from a text that begins with these letters.
  ['application/vnd.apache.parquet', /^PAR[1E][^]*[\0-\x08\x0E-\x1A]/],
  ['image/png', /^\x89PNG\r\n\x1A\n/],
  ['image/jpeg', /^\xFF\xD8\xFF/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF[^]{4}WEBP/],
  ['image/avif', /^\0[^]{3}ftypavi[fs]/],
  ['image/heic', /^\0[^]{3}ftyp(hei[cx]|mif1)/],
  ['image/bmp', /^BM[^]{4}\0{4}/],
  ['image/x-icon', /^\0\0\x01\0[^\0]\0/],
  ['audio/wav', /^RIFF[^]{4}WAVE/],
  ['audio/flac', /^fLaC[\0\x80]/],
  ['audio/mpeg', /^(ID3[\x02-\x04]|\xFF[\xFB\xFA\xF3\xF2\xE3])/],
  ['audio/aac', /^\xFF[\xF1\xF9]/],
  ['audio/mp4', /^\0[^]{3}ftypM4[AB]/],
  ['audio/ogg', /^OggS\0/],
  ['video/mp4', /^\0[^]{3}ftyp/],
  ['video/webm', /^\x1A\x45\xDF\xA3/],
];

/** The type that a file's first bytes show it to be, whatever its name and headers say. */
export function typeBySignature(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  return signatures.find(([, pattern]) => pattern.test(start))?.[0];
}

export const isGzip = (bytes: Uint8Array): boolean => typeBySignature(bytes) === 'application/gzip';

/** Parallel compressors begin a zstd file with a skippable frame. */
export const isZstd = (bytes: Uint8Array): boolean =>
  typeBySignature(bytes) === 'application/zstd' ||
  /^[\x50-\x5F]\x2A\x4D\x18/.test(String.fromCharCode(...bytes.subarray(0, 4)));

/** The oldest tar format has no signature, so a header is recognised by its checksum. */
export function isTarHeader(bytes: Uint8Array): boolean {
  const stated = /^ *([0-7]+)[\0 ]/.exec(String.fromCharCode(...bytes.subarray(148, 156)))?.[1];
  if (bytes.length < 512 || stated === undefined) return false;
  const header = Uint8Array.from(bytes.subarray(0, 512)).fill(0x20, 148, 156);
  // Some old programs added the bytes as signed numbers.
  return [[...header], [...new Int8Array(header.buffer)]].some(
    (values) => values.reduce((sum, value) => sum + value) === parseInt(stated, 8),
  );
}

/** The types that `typeBySignature` never misses. */
export const hasSignature = (type: string): boolean =>
  /^(application\/(gzip|zip|pdf)|image\/(png|jpeg|gif|webp|avif))$/.test(type);
