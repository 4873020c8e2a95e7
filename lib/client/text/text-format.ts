import { Problem } from '@/lib/model/problem';

/** What a text field would lose of a file, and so has to be put back when it is saved. */
export interface TextFormat {
  bom: boolean;
  lineEnd: '\n' | '\r\n' | '\r';
}

const bom = '\uFEFF';
// Controls that text does not hold. Tab, line ends, form feed, backspace, bell and a terminal's escape do occur.
const binary = /[\0-\x06\x0E-\x19\x1C-\x1F]/;

function refusal(reason: string): Problem {
  return new Problem('unsupported', `${reason} Download it to edit it elsewhere.`);
}

function strictUtf8(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff)) {
    throw refusal('This file is in UTF-16, and the editor reads only UTF-8.');
  }
  if (binary.test(new TextDecoder().decode(bytes))) throw refusal('This is a binary file, not text.');
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw refusal('This file is not in UTF-8, so saving it here would damage it.');
  }
}

/** The text with `\n` line ends and no BOM. Refuses whatever `encodeText` could not give back byte for byte. */
export function decodeText(bytes: Uint8Array): { text: string; format: TextFormat } {
  const raw = strictUtf8(bytes);
  const lineEnds = new Set(raw.match(/\r\n|\r|\n/g));
  if (lineEnds.size > 1) throw refusal('This file mixes kinds of line ends, which the editor cannot keep.');
  const format: TextFormat = {
    bom: raw.startsWith(bom),
    lineEnd: lineEnds.has('\r\n') ? '\r\n' : lineEnds.has('\r') ? '\r' : '\n',
  };
  return { text: raw.slice(format.bom ? 1 : 0).replaceAll(format.lineEnd, '\n'), format };
}

export function encodeText(text: string, format: TextFormat): Uint8Array<ArrayBuffer> {
  if (!text.isWellFormed()) {
    throw new Problem(
      'invalid',
      'The text holds half of a character, which UTF-8 cannot store. Nothing was saved.',
    );
  }
  return new TextEncoder().encode((format.bom ? bom : '') + text.replaceAll('\n', format.lineEnd));
}
