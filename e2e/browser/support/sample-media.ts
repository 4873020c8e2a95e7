import type { Page } from '@playwright/test';

/** Silence, 8,000 samples a second. */
export function wav(seconds: number) {
  const file = Buffer.alloc(44 + 8000 * seconds, 128);
  file.write('RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0data', 'latin1');
  file.writeUInt32LE(file.length - 8, 4);
  file.writeUInt32LE(file.length - 44, 40);
  return file;
}

export async function png(page: Page, width: number, colour = 'teal') {
  const address = await page.evaluate(
    ([size, fillStyle]) => {
      const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
      Object.assign(canvas.getContext('2d'), { fillStyle }).fillRect(0, 0, size, size);
      return canvas.toDataURL();
    },
    [width, colour],
  );
  return Buffer.from(address.split(',')[1], 'base64');
}
