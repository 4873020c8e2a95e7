import { decodeExactly, decodeLoosely, encode, type Encoding } from '../text/encodings';
import { normaliseForEditor } from '../text/text-file';
import type { Readable } from './open-content';

/** The known end of a window: where the previous window ended, or where the next one begins. */
export type Anchor = { from: number } | { to: number };

export interface TextWindow {
  text: string;
  from: number;
  to: number;
}

/** The best place near one side to cut: after a line, or else after a word, or else after a character. */
function cutNear(side: 'start' | 'end', bytes: Uint8Array, encoding: Encoding): number {
  const unit = encode('\n', encoding).length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const codeAt = (at: number): number =>
    unit === 1 ? view.getUint8(at) : view.getUint16(at, encoding === 'utf-16le');
  const inner = Array.from({ length: Math.floor(bytes.length / unit) - 1 }, (_, i) => (i + 1) * unit);
  const places = (side === 'start' ? inner : inner.reverse()).filter(
    (at) => codeAt(at - unit) !== 0x0d || codeAt(at) !== 0x0a,
  );
  const isWhole = (at: number): boolean =>
    decodeExactly(side === 'start' ? bytes.subarray(at) : bytes.subarray(0, at), encoding) !== undefined;
  return (
    places.find((at) => codeAt(at - unit) === 0x0a || codeAt(at - unit) === 0x0d) ??
    // No code page uses the bytes below the digits inside a character.
    places.find((at) => codeAt(at - unit) < 0x30) ??
    places.slice(0, 4).find(isWhole) ??
    places[0] ??
    (side === 'start' ? 0 : bytes.length)
  );
}

/** A piece of a text of any size. Its open end is moved to a line end, so that windows join without gap or overlap. */
export async function readWindow(
  content: Readable,
  encoding: Encoding,
  anchor: Anchor,
  length: number,
): Promise<TextWindow> {
  const forwards = 'from' in anchor;
  const unit = encode('\n', encoding).length;
  const from = forwards ? anchor.from : Math.max(0, anchor.to - length - (anchor.to % unit));
  const to = forwards ? Math.min(content.size, from + length) : anchor.to;
  const bytes = await content.read(from, to);
  const first = forwards || from === 0 ? 0 : cutNear('start', bytes, encoding);
  const last = !forwards || to === content.size ? bytes.length : cutNear('end', bytes, encoding);
  const raw = decodeLoosely(bytes.subarray(first, last), encoding);
  return { text: normaliseForEditor(raw), from: from + first, to: from + last };
}
