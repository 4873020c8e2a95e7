import type { Page } from '@playwright/test';

/** Silence, at 8,000 samples a second. */
export function wav(seconds: number) {
  const file = Buffer.alloc(44 + 8000 * seconds, 128);
  file.write('RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0data', 'latin1');
  file.writeUInt32LE(file.length - 8, 4);
  file.writeUInt32LE(file.length - 44, 40);
  return file;
}

export const png = (page: Page, width: number) => painted(page, width, 'teal', 'image/png');

async function painted(page: Page, width: number, colour: string, type: string) {
  const address = await page.evaluate(
    ([size, fillStyle, format]) => {
      const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
      Object.assign(canvas.getContext('2d'), { fillStyle }).fillRect(0, 0, size, size);
      return canvas.toDataURL(format, 0.9);
    },
    [width, colour, type],
  );
  return Buffer.from(address.split(',')[1], 'base64');
}

const number = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

function element(id: string, ...content: Buffer[]) {
  const body = Buffer.concat(content);
  return Buffer.concat([Buffer.from(id, 'hex'), number(0x10000000 + body.length), body]);
}

/** A video of 16 × 16 pixels that shows each colour for ten seconds. A lossy WebP picture is one frame of VP8. */
export async function webm(page: Page, colours: string[]) {
  const clusters = [];
  for (const [index, colour] of colours.entries()) {
    const picture = await painted(page, 16, colour, 'image/webp');
    const at = picture.indexOf('VP8 ') + 8;
    const frame = picture.subarray(at, at + picture.readUInt32LE(at - 4));
    clusters.push(
      element(
        '1f43b675',
        element('e7', number(10_000 * index)),
        element('a3', Buffer.from('81000080', 'hex'), frame),
      ),
    );
  }
  const duration = Buffer.alloc(4);
  duration.writeFloatBE(10_000 * colours.length);
  const track = [
    ...['d7', '73c5', '83'].map((id) => element(id, number(1))),
    element('86', Buffer.from('V_VP8')),
    element('23e383', Buffer.from('02540be400', 'hex')),
    element('e0', element('b0', number(16)), element('ba', number(16))),
  ];
  return Buffer.concat([
    element('1a45dfa3', element('4282', Buffer.from('webm'))),
    element(
      '18538067',
      element('1549a966', element('2ad7b1', number(1e6)), element('4489', duration)),
      element('1654ae6b', element('ae', ...track)),
      ...clusters,
    ),
  ]);
}

/** A page in a Japanese font that is not embedded, so a reader needs Adobe's character maps to find its text. */
export function japanesePdf(text: string) {
  const drawing = `BT /F 24 Tf 20 50 Td <${Buffer.from(text, 'utf16le').swap16().toString('hex')}> Tj ET`;
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    '<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>',
    `<</Length ${drawing.length}>>\nstream\n${drawing}\nendstream`,
    '<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/UniJIS-UCS2-H/DescendantFonts[6 0 R]>>',
    '<</Type/Font/Subtype/CIDFontType0/BaseFont/HeiseiMin-W3/FontDescriptor 7 0 R' +
      '/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>>>',
    '<</Type/FontDescriptor/FontName/HeiseiMin-W3/Flags 6/FontBBox[0 -200 1000 900]/ItalicAngle 0/StemV 80>>',
  ];
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + trailer);
}
