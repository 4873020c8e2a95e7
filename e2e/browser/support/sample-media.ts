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
