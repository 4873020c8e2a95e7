import type { ObjectHeaders } from '../schemas/object';
import { isGzip, typeBySignature } from './file-signatures';
import { contentCoding } from './serving';

export type Coding = 'gzip' | 'br' | 'deflate';

/** What a download saves: the content with this coding undone, or else the stored bytes. `suffix` is added to the name. */
export interface DownloadForm {
  decode?: Coding;
  suffix: string;
}

/** Brotli has no signature, so this only rules out plain text and the formats that have one. */
function mayBeBrotli(start: Uint8Array): boolean {
  const isText = /^[ -~\t\r\n]*$/.test(String.fromCharCode(...start.subarray(0, 16)));
  return !isText && !typeBySignature(start);
}

const compressions = new Map([
  ['gzip', { suffix: '.gz', named: /\.(gz|gzip|tgz|svgz)$/i, begins: isGzip }],
  ['br', { suffix: '.br', named: /\.br$/i, begins: mayBeBrotli }],
  [
    'deflate',
    {
      suffix: '.zz',
      named: /\.(zz|zlib|deflate)$/i,
      begins: ([first = 0, second = 0]: Uint8Array) => first % 16 === 8 && (first * 256 + second) % 31 === 0,
    },
  ],
  [
    'zstd',
    {
      suffix: '.zst',
      named: /\.(zst|zstd|tzst)$/i,
      begins: (start: Uint8Array) => typeBySignature(start) === 'application/zstd',
    },
  ],
]);

/**
 * Decides how an object with a Content-Encoding is saved, so that the file's name fits its bytes. A browser must not
 * decode it, because it stops after the first gzip member and unpacks `x.tar.gz` under that name. `start` is the first
 * stored bytes, which show whether the header is true.
 */
export function downloadForm(
  name: string,
  headers: ObjectHeaders,
  start: Uint8Array,
  raw = false,
): DownloadForm {
  const codings = contentCoding(headers)?.split(', ') ?? [];
  const compression = compressions.get(codings.at(-1) ?? '');
  if (!compression?.begins(start) || compression.named.test(name)) return { suffix: '' };
  const decode = (['gzip', 'br', 'deflate'] as const).find((coding) => !raw && coding === codings.join());
  return decode ? { decode, suffix: '' } : { suffix: compression.suffix };
}
