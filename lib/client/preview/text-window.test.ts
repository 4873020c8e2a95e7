import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encode } from '../text/encodings';
import { readable } from './test-support/readable';
import { readWindow } from './text-window';

async function walk(content, encoding, forwards, length) {
  const texts = [];
  for (let at = forwards ? 0 : content.size; forwards ? at < content.size : at > 0;) {
    const { text, from, to } = await readWindow(
      content,
      encoding,
      forwards ? { from: at } : { to: at },
      length,
    );
    expect([forwards ? from : to, to > from]).toEqual([at, true]);
    texts.push(text);
    at = forwards ? to : from;
  }
  return forwards ? texts : texts.reverse();
}

test.each([
  ['utf-8', ['é', '中', '😀']],
  ['utf-16le', ['\u0A0A', '\u0100', '😀']],
  ['utf-16be', ['\u0A0A', '\u0100', '😀']],
  ['windows-1252', ['é', '€', '°']],
  // Read backwards, nothing but a space or a mark tells where a character of this code page begins.
  ['shift_jis', ['表あ ', 'ｱソ,']],
])('windows of %s join without gap or overlap, from either end', async (encoding, units) => {
  const raw = fc.string({
    unit: fc.constantFrom(...units, 'aaaaaaa', 'a', '\n', '\r\n', '\r'),
    size: 'medium',
  });
  await fc.assert(
    fc.asyncProperty(raw, fc.boolean(), fc.constantFrom(12, 16, 64), async (text, forwards, length) => {
      const texts = await walk(readable(encode(text, encoding)), encoding, forwards, length);
      expect(texts.join('')).toBe(text.replace(/\r\n?/g, '\n'));
    }),
    { seed: 6, numRuns: 150 },
  );
});

test('one long line of a double-byte code page is cut between characters', async () => {
  const text = `a${'表あ'.repeat(20)}`;
  expect((await walk(readable(encode(text, 'shift_jis')), 'shift_jis', true, 16)).join('')).toBe(text);
});

test('the tail of a log is whole lines, from one range', async () => {
  const content = readable(Buffer.from('first\r\nsecond\r\nthird\r\nlast'));
  expect(await readWindow(content, 'utf-8', { to: 26 }, 14)).toEqual({
    text: 'third\nlast',
    from: 15,
    to: 26,
  });
  expect(content.ranges).toEqual([[12, 26]]);
});

test('a log of 10 GiB opens at its head and at its tail, with one small range each', async () => {
  const [size, length] = [10 * 2 ** 30, 1000];
  const line = (start) => `${String(start).padStart(15, '0')}\n`;
  const asked = [];
  const read = async (start, end) => {
    asked.push(end - start);
    return Uint8Array.from({ length: end - start }, (_, i) =>
      line(start + i - ((start + i) % 16)).charCodeAt((start + i) % 16),
    );
  };
  const head = await readWindow({ size, read }, 'utf-8', { from: 0 }, length);
  const tail = await readWindow({ size, read }, 'utf-8', { to: size }, length);
  expect([head.text.slice(0, 16), tail.text.slice(0, 16), tail.text.slice(-16), asked]).toEqual([
    line(0),
    line(size - 992),
    line(size - 16),
    [length, length],
  ]);
});
