export const encodingLabels = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'windows-1252': 'Windows-1252 (Western)',
  'iso-8859-15': 'ISO-8859-15 (Western)',
  macintosh: 'Mac OS Roman',
  'windows-1250': 'Windows-1250 (Central European)',
  'iso-8859-2': 'ISO-8859-2 (Central European)',
  'windows-1251': 'Windows-1251 (Cyrillic)',
  'iso-8859-5': 'ISO-8859-5 (Cyrillic)',
  'koi8-r': 'KOI8-R (Cyrillic)',
  ibm866: 'IBM 866 (Cyrillic)',
  'windows-1253': 'Windows-1253 (Greek)',
  'iso-8859-7': 'ISO-8859-7 (Greek)',
  'windows-1254': 'Windows-1254 (Turkish)',
  'windows-1255': 'Windows-1255 (Hebrew)',
  'windows-1256': 'Windows-1256 (Arabic)',
  'windows-1257': 'Windows-1257 (Baltic)',
  'windows-1258': 'Windows-1258 (Vietnamese)',
  'windows-874': 'Windows-874 (Thai)',
  shift_jis: 'Shift JIS (Japanese)',
  'euc-jp': 'EUC-JP (Japanese)',
  'euc-kr': 'EUC-KR (Korean)',
  gbk: 'GBK (Chinese)',
  big5: 'Big5 (Chinese)',
} as const;
export type Encoding = keyof typeof encodingLabels;

export const encodings = Object.keys(encodingLabels) as Encoding[];

/** The encoding that a browser would read this label as, if it is one of ours. */
export function encodingNamed(label: string): Encoding | undefined {
  try {
    const { encoding } = new TextDecoder(label);
    return encodings.find((known) => known === (encoding === 'gb18030' ? 'gbk' : encoding));
  } catch {
    return undefined;
  }
}

/** Keeps a BOM. What is not valid becomes U+FFFD, and a character that the end cuts through is left out. */
export function decodeLoosely(bytes: Uint8Array, encoding: Encoding): string {
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes, { stream: true });
}

/** As `decodeLoosely`, for bytes that are all there. */
export function decodeWhole(bytes: Uint8Array, encoding: Encoding): string {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/**
 * Text in a code page is seldom valid UTF-8 by chance, so mostly valid UTF-8 is treated as UTF-8 with some invalid
 * bytes.
 */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  const wide = decodeWhole(bytes, 'utf-8').replace(/[\0-\x7F]+/g, '');
  return wide.startsWith('\uFEFF') || wide.replace(/[^\uFFFD]+/g, '').length <= wide.length / 4;
}

/** Keeps a BOM. Undefined where the bytes are not valid; `cut` forgives a character that their end cuts through. */
export function decodeExactly(bytes: Uint8Array, encoding: Encoding, cut = false): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes, { stream: true }) + (cut ? '' : decoder.decode());
  } catch {
    return undefined;
  }
}

const twoByteEncodings: Encoding[] = ['shift_jis', 'euc-jp', 'euc-kr', 'gbk', 'big5'];
const tables = new Map<Encoding, Map<string, number[]>>();

/**
 * Browsers can decode a code page but not encode it. Inverting the decoder gives an encoder that matches it
 * exactly.
 */
function tableOf(encoding: Encoding): Map<string, number[]> {
  const known = tables.get(encoding);
  if (known) return known;
  const table = new Map<string, number[]>();
  const decoder = new TextDecoder(encoding);
  const learn = (...bytes: number[]): void => {
    const char = decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode();
    if ([...char].length === 1 && char !== '\uFFFD' && !table.has(char)) table.set(char, bytes);
  };
  for (let byte = 0; byte <= 0xff; byte++) learn(byte);
  for (let lead = 0x81; lead <= 0xfe && twoByteEncodings.includes(encoding); lead++)
    for (let trail = 0x40; trail <= 0xfe; trail++) learn(lead, trail);
  tables.set(encoding, table);
  return table;
}

/** The index of the first character that the encoding cannot hold, or -1. */
export function indexOfUnencodable(text: string, encoding: Encoding): number {
  if (encoding.startsWith('utf-')) return text.search(/\p{Surrogate}/u);
  const table = tableOf(encoding);
  for (const { 0: char, index } of text.matchAll(/[^ -~\n]/gu)) if (!table.has(char)) return index;
  return -1;
}

/** The encoding must be able to represent the text: check with `indexOfUnencodable`. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding.startsWith('utf-16')) {
    const units = new DataView(new ArrayBuffer(2 * text.length));
    for (let i = 0; i < text.length; i++) units.setUint16(2 * i, text.charCodeAt(i), encoding === 'utf-16le');
    return new Uint8Array(units.buffer);
  }
  const table = tableOf(encoding);
  return Uint8Array.from([...text].flatMap((char) => table.get(char) ?? []));
}
