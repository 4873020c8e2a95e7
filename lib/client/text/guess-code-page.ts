import { analyse } from 'chardet';
import { decodeLoosely, encode, type Encoding, encodingNamed } from './encodings';

const sampleBytes = 32 * 1024;

/** The letters that each language adds to ASCII. Statistics cannot tell these apart in a table of names and numbers. */
const alphabets: [Encoding, string[]][] = [
  [
    'windows-1252',
    ['äöüßé', 'àâæçéèêëîïôœùûü', 'áéíóúüñ', 'áâãàçéêíóôõú', 'àèéìòù', 'æøåäöéü', 'áéíóúýðþæö'],
  ],
  ['windows-1250', ['ąćęłńóśźż', 'áäčďéěíľňóôřšťúůýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ']],
  ['iso-8859-2', ['ąćęłńóśźż', 'áäčďéěíľňóôřšťúůýž', 'čćđšž']],
  ['windows-1254', ['çğıİöşüâî']],
  ['windows-1257', ['ąčęėįšųūž', 'āčēģīķļņšūž']],
];
const signs = /£(?![a-z])|[€°§«»„“”‘’–—…•·©®™¿¡²µ±×½´ªº\u00A0]/g;

/** The byte ranges of each encoding's most common characters. The narrowest range comes first. */
const commonLeadBytes: [Encoding, RegExp][] = [
  ['euc-kr', /[\xA1\xA3\xB0-\xC8][\xA1-\xFE]/g],
  ['euc-jp', /[\xA1\xA3-\xA5\xB0-\xCF][\xA1-\xFE]/g],
  ['gbk', /[\xA1\xA3\xB0-\xD7][\xA1-\xFE]/g],
  ['big5', /[\xA1\xA4-\xC6][\x40-\x7E\xA1-\xFE]/g],
  ['shift_jis', /[\x81-\x83\x88-\x98][\x40-\xFC]/g],
];

const beyondAscii = (text: string): string[] => text.match(/[^\0-\x7F]/g) ?? [];

/** The first lines that are not plain ASCII, since ASCII lines do not help to tell encodings apart. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const from = Math.max(bytes.lastIndexOf(0x0a, first) + 1, first - 1024);
  const lines = decodeLoosely(bytes.subarray(from, from + sampleBytes), 'windows-1252').split(/(?<=[\r\n])/);
  return encode(lines.filter((line) => beyondAscii(line).length > 0).join(''), 'windows-1252');
}

function isWrittenIn(alphabet: string, text: string): boolean {
  const letters = beyondAscii(text.replace(signs, ''));
  const known = alphabet + alphabet.toUpperCase();
  return letters.filter((letter) => !known.includes(letter)).length <= letters.length / 30;
}

/** Latin text has its accents among plain letters, where other scripts have whole words of high bytes. */
function looksLatin(western: string): boolean {
  const inRuns = western.match(/[^\0-\x7F]{3,}|(?:[^\0-\x7F][@-~]){4,}/g)?.join('') ?? '';
  return beyondAscii(inRuns).length <= beyondAscii(western).length / 2;
}

/** For text that is not Unicode. Only an encoding that `fits` is given, and Windows-1252 fits any text. */
export function guessCodePage(bytes: Uint8Array, fits: (encoding: Encoding) => boolean): Encoding {
  const sample = sampleOf(bytes);
  const western = decodeLoosely(sample, 'windows-1252');
  const latin = looksLatin(western);
  for (const [encoding, languages] of latin ? alphabets : []) {
    const text = decodeLoosely(sample, encoding);
    if (languages.some((alphabet) => isWrittenIn(alphabet, text)) && fits(encoding))
      return text === western ? 'windows-1252' : encoding;
  }
  const best = analyse(sample)
    .flatMap(({ name, confidence }) => {
      const encoding = encodingNamed(name);
      return encoding && !encoding.startsWith('utf-') ? [{ encoding, confidence }] : [];
    })
    .find(({ encoding }) => fits(encoding));
  if (best && best.confidence > 50) return best.encoding;
  const codes = Array.from(sample, (byte) => String.fromCharCode(byte)).join('');
  const [wide] =
    commonLeadBytes.find(
      ([encoding, pairs]) =>
        beyondAscii(codes.replace(pairs, '')).length <= beyondAscii(codes).length / 30 &&
        /[\x80-\xFF].[\x80-\xFF]/.test(codes) &&
        fits(encoding),
    ) ?? [];
  return wide ?? (latin || !best ? 'windows-1252' : best.encoding);
}
