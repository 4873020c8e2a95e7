import { decodeExactly, decodeLoosely, type Encoding, encodingNamed, isMostlyUtf8 } from './encodings';
import { guessCodePage } from './guess-code-page';

export interface Detected {
  encoding: Encoding;
  /** False where it is a guess, which a person should check. */
  certain: boolean;
}

// Control characters that do not occur in text. Tab, line ends, form feed, backspace, bell and escape do occur.
const binary = /[\0-\x06\x0E-\x19\x1C-\x1F]/;
const sampleBytes = 32 * 1024;

function encodingFromBom([first, second, third]: Uint8Array): Encoding | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** Spaces, digits and line ends occur in any language, and only the right byte order shows them. */
function utf16WithoutBom(sample: Uint8Array): Encoding | undefined {
  const plainIn = (encoding: Encoding): number => {
    const text = decodeLoosely(sample, encoding);
    return /\p{Unassigned}/u.test(text) ? 0 : (text.match(/[ -~\t\r\n]/g)?.length ?? 0);
  };
  const [little, big] = [plainIn('utf-16le'), plainIn('utf-16be')];
  if (Math.max(little, big) < Math.max(2, sample.length / 400)) return undefined;
  return little >= big ? 'utf-16le' : 'utf-16be';
}

/** A text can contain an occasional control character, while a binary file has about one in every ten bytes. */
function hasFewControls(text: string): boolean {
  const most = text.length < 32 ? 0 : Math.ceil(text.length / 1000);
  return text.split(binary, most + 2).length <= most + 1;
}

/**
 * Undefined for what is not text. With `cut`, the bytes are only the start of the file. With `loosely`, a few control
 * characters do not make it binary.
 */
export function detectEncoding(
  bytes: Uint8Array,
  { contentType, cut, loosely }: { contentType?: string; cut?: boolean; loosely?: boolean } = {},
): Detected | undefined {
  const fits = (encoding: Encoding): boolean => {
    const text = decodeExactly(bytes, encoding, cut);
    return text !== undefined && (loosely ? hasFewControls(text) : !binary.test(text));
  };
  const marked = encodingFromBom(bytes);
  if (marked && fits(marked)) return { encoding: marked, certain: true };
  const declared = encodingNamed(/;\s*charset="?([\w:.-]+)/i.exec(contentType ?? '')?.[1] ?? 'none');
  if (!fits('windows-1252')) {
    const wide = utf16WithoutBom(bytes.subarray(0, sampleBytes));
    return wide && fits(wide) ? { encoding: wide, certain: wide === declared } : undefined;
  }
  const codePage = declared?.startsWith('utf-') ? undefined : declared;
  if (fits('utf-8') && (!codePage || bytes.some((byte) => byte > 0x7f)))
    return { encoding: 'utf-8', certain: !codePage };
  if (codePage && fits(codePage)) return { encoding: codePage, certain: true };
  if (isMostlyUtf8(bytes)) return { encoding: 'utf-8', certain: false };
  return { encoding: guessCodePage(bytes, fits), certain: false };
}
