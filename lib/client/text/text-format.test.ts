import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, encodeText } from './text-format';

const pieces = ['a', 'ß', '中', '📦', ' ', '\t', '\n', '\r', '\r\n', '\uFEFF', '\u2028', '\u0085'];

test('whatever opens is saved back byte for byte', () => {
  let opened = 0;
  const text = fc
    .array(fc.constantFrom(...pieces))
    .map((chosen) => new TextEncoder().encode(chosen.join('')));
  fc.assert(
    fc.property(fc.oneof(text, fc.uint8Array()), (bytes) => {
      let decoded;
      try {
        decoded = decodeText(bytes);
      } catch (error) {
        expect(error).toMatchObject({ code: 'unsupported' });
        return;
      }
      opened++;
      // A text field would turn a carriage return into a line feed.
      expect(decoded.text).not.toContain('\r');
      expect(encodeText(decoded.text, decoded.format)).toEqual(bytes);
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(opened).toBeGreaterThan(500);
});

test.each([
  ['UTF-16', Buffer.from('\uFEFFtext', 'utf16le')],
  ['not in UTF-8', Buffer.from('groß', 'latin1')],
  ['binary', Buffer.from('a\0b')],
  ['mixes kinds of line ends', Buffer.from('a\r\nb\n')],
])('a refusal says: %s', (reason, bytes) => {
  expect(() => decodeText(bytes)).toThrow(reason);
});

test('half a character is refused rather than replaced', () => {
  expect(() => encodeText('\uD83D', { bom: false, lineEnd: '\n' })).toThrow('half of a character');
});
