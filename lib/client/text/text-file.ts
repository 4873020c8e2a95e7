import { diff } from '@codemirror/merge';
import { Problem } from '@/lib/model/problem';
import { concat } from '../bytes';
import {
  decodeExactly,
  decodeWhole,
  encode,
  type Encoding,
  encodingLabels,
  indexOfUnencodable,
  isMostlyUtf8,
} from './encodings';

/** A file's bytes, and the text that an editor shows for them: no BOM, and `\n` for every line end. */
export interface TextFile {
  bytes: Uint8Array;
  encoding: Encoding;
  text: string;
}

/** Positions are in a file's text. A list of them is in order, and they do not overlap. */
export interface Edit {
  from: number;
  to: number;
  insert: string;
}

const lineEnds = /\r\n|\r|\n/g;

export const normaliseForEditor = (raw: string): string => raw.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');

/**
 * Undefined if the bytes are not valid in this encoding. Occasional invalid bytes in UTF-8 show as U+FFFD and are
 * preserved.
 */
export function readText(bytes: Uint8Array, encoding: Encoding): TextFile | undefined {
  const raw =
    decodeExactly(bytes, encoding) ??
    (encoding === 'utf-8' && isMostlyUtf8(bytes) ? decodeWhole(bytes, encoding) : undefined);
  return raw === undefined ? undefined : { bytes, encoding, text: normaliseForEditor(raw) };
}

/** The BOM and line ends of a file, which the editor's text does not show. */
export function formatOf({ bytes, encoding }: TextFile): { bom: boolean; lineEnds: string[] } {
  const raw = decodeWhole(bytes, encoding);
  const kinds = { CRLF: /\r\n/, LF: /(?<!\r)\n/, CR: /\r(?!\n)/ };
  return {
    bom: raw.startsWith('\uFEFF'),
    lineEnds: Object.entries(kinds).flatMap(([name, pattern]) => (pattern.test(raw) ? [name] : [])),
  };
}

export function edited(text: string, edits: Edit[]): string {
  const pieces = edits.flatMap(({ from, insert }, i) => [text.slice(edits[i - 1]?.to ?? 0, from), insert]);
  return pieces.join('') + text.slice(edits.at(-1)?.to ?? 0);
}

/** Text that was deleted and typed or pasted again is untouched, and keeps its bytes. */
function narrowed(text: string, { from, to, insert }: Edit): Edit[] {
  return diff(text.slice(from, to), insert, { scanLimit: 2000, timeout: 500 }).map((change) => ({
    from: from + change.fromA,
    to: from + change.toA,
    insert: insert.slice(change.fromB, change.toB),
  }));
}

/** Maps positions in the raw text to byte offsets. It must be called with increasing positions. */
function bytePositions({ bytes, encoding }: TextFile): (position: number) => number {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  let [byte, decoded] = [0, 0];
  return (position) => {
    while (decoded < position && byte < bytes.length) {
      // A byte decodes to at most one code unit, apart from a partly read character, so this step never overshoots.
      const step = Math.max(1, position - decoded - 4);
      decoded += decoder.decode(bytes.subarray(byte, (byte += step)), { stream: true }).length;
    }
    return byte;
  };
}

/** The same for UTF-8, where a streaming decoder reports an invalid byte only after reading the next one. */
function utf8Positions({ bytes }: TextFile, raw: string): (position: number) => number {
  let [byte, passed] = [0, 0];
  const isOneInvalidSequence = (length: number): boolean =>
    decodeWhole(bytes.subarray(byte, byte + length), 'utf-8') === '\uFFFD';
  return (position) => {
    for (const [i, valid] of raw.slice(passed, position).split('\uFFFD').entries()) {
      if (i > 0) byte += [3, 2].find(isOneInvalidSequence) ?? 1;
      byte += encode(valid, 'utf-8').length;
    }
    passed = position;
    return byte;
  };
}

/**
 * Maps positions in the editor's text to the raw text and to byte offsets. It must be called with increasing
 * positions.
 */
function positionsIn(file: TextFile, raw: string): (shown: number) => { raw: number; byte: number } {
  const byteAt = file.encoding === 'utf-8' ? utf8Positions(file, raw) : bytePositions(file);
  let hidden = raw.startsWith('\uFEFF') ? 1 : 0;
  let pair = raw.indexOf('\r\n');
  return (shown) => {
    for (; pair >= 0 && pair < shown + hidden; pair = raw.indexOf('\r\n', pair + 2)) hidden++;
    return { raw: shown + hidden, byte: byteAt(shown + hidden) };
  };
}

function refuseUnencodable(text: string, edits: Edit[], encoding: Encoding): void {
  for (const [i, { from, insert }] of edits.entries()) {
    const at = indexOfUnencodable(insert, encoding);
    if (at < 0) continue;
    const point = insert.codePointAt(at) ?? 0;
    const name = `“${String.fromCodePoint(point).toWellFormed()}” (U+${point.toString(16).toUpperCase().padStart(4, '0')})`;
    const line = (edited(text.slice(0, from), edits.slice(0, i)) + insert.slice(0, at)).split('\n').length;
    throw new Problem(
      'invalid',
      `${encodingLabels[encoding]} cannot hold the character ${name} on line ${line}. Nothing was saved.`,
    );
  }
}

/** The file with these edits. Every other byte is copied, so nothing that was not typed can change. */
export function applyEdits(file: TextFile, coarse: Edit[]): TextFile {
  const { bytes, encoding, text } = file;
  const edits = coarse.flatMap((edit) => narrowed(text, edit));
  refuseUnencodable(text, edits, encoding);
  const raw = decodeWhole(bytes, encoding);
  const positionOf = positionsIn(file, raw);
  const lastLineEnd = /\r\n$|[\r\n]$/.exec(
    raw.slice(0, Math.max(raw.lastIndexOf('\n'), raw.lastIndexOf('\r')) + 1).slice(-2),
  );
  const pieces: Uint8Array[] = [];
  let afterCr = false;
  const append = (piece: Uint8Array, asText: string): void => {
    if (asText === '') return;
    // A lone CR and the LF that now follows it would read as one line end.
    if (afterCr && asText.startsWith('\n')) pieces.push(encode('\n', encoding));
    pieces.push(piece);
    afterCr = asText.endsWith('\r');
  };
  let kept = { raw: 0, byte: 0 };
  for (const { from, to, insert } of edits) {
    const start = positionOf(from);
    append(bytes.subarray(kept.byte, start.byte), raw.slice(kept.raw, start.raw));
    // A new line gets the same line end as the line in which it was typed.
    lineEnds.lastIndex = start.raw;
    const typed = insert.includes('\n')
      ? insert.replaceAll('\n', (lineEnds.exec(raw) ?? lastLineEnd)?.[0] ?? '\n')
      : insert;
    append(encode(typed, encoding), typed);
    kept = positionOf(to);
  }
  append(bytes.subarray(kept.byte), raw.slice(kept.raw));
  const saved = concat(pieces);
  const wanted = edited(text, coarse);
  if (normaliseForEditor(decodeWhole(saved, encoding)) === wanted)
    return { bytes: saved, encoding, text: wanted };
  throw new Problem(
    'invalid',
    `This text would not read back the same in ${encodingLabels[encoding]}, as happens when it begins with U+FEFF. Nothing was saved.`,
  );
}
