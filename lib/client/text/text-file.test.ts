import { ChangeSet } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encode, encodingNamed, encodings, indexOfUnencodable } from './encodings';
import { applyEdits, formatOf, readText } from './text-file';
import { createWorkingText, editsIn, isChanged } from './working-text';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const unicode = (write) => ({
  ascii: (char) => hex(write(char)),
  bom: hex(write('\uFEFF')),
  held: [...'é中😀\u2028\u0301'].map((char) => [char, hex(write(char))]),
  typed: [...'ñ語🎉'].map((char) => [char, hex(write(char))]),
});
const pairs = (list) => list.split(' ').map((pair) => [pair[0], pair.slice(1)]);
const codePage = (held, typed) => ({ ascii: hex, bom: '', held: pairs(held), typed: pairs(typed) });

/** Characters with their bytes, from Node and from the published tables. Some have two spellings, which must both survive. */
const alphabets = {
  'utf-8': unicode((text) => Buffer.from(text)),
  'utf-16le': unicode((text) => Buffer.from(text, 'utf16le')),
  'utf-16be': unicode((text) => Buffer.from(text, 'utf16le').swap16()),
  'windows-1252': codePage('ée9 €80 “93 \u008181', 'ßdf œ9c'),
  'windows-1251': codePage('Жc6 яff №b9', 'ёb8 юfe'),
  shift_jis: codePage('表955c ｱb1 ≒81e0 ≒8790 纊ed40 纊fa5c ∵81e6 ∵879a ∵fa5b', 'あ82a0 ソ835c'),
  'euc-jp': codePage('あa4a2 ｱ8eb1 丂8fb0a1', '日c6fc'),
  'euc-kr': codePage('한c7d1 글b1db', '가b0a1'),
  gbk: codePage('中d6d0 丂8140', '文cec4'),
  big5: codePage('功a55c 十a451 十a2cc', '中a4a4'),
};

function scene(encoding) {
  const { ascii, bom, held, typed } = alphabets[encoding];
  const plain = (chars) => [...chars].map((char) => [char, ascii(char)]);
  const ends = ['\n', '\r\n', '\r'].map((end) => ['\n', ascii(end), end]);
  const step = fc.record({
    unit: fc.constantFrom(...held, ...plain('a \t'), ...ends),
    fate: fc.constantFrom('keep', 'keep', 'keep', 'keep', 'delete'),
    typed: fc.oneof(fc.constant([]), fc.array(fc.constantFrom(...typed, ...plain('xy')), { maxLength: 3 })),
  });
  return fc.record({
    mark: fc.constantFrom('', bom),
    // In a file, a CR before an LF is one line end and not two.
    steps: fc
      .array(step, { size: 'medium' })
      .map((steps) =>
        steps.filter(({ unit }, i) => unit[2] !== '\r' || !['\r', '\n'].includes(steps[i + 1]?.unit[2])),
      ),
    appended: fc.subarray(typed),
  });
}

test.each(Object.keys(alphabets))('open, edit and save leaves every untouched byte of %s', (encoding) => {
  fc.assert(
    fc.property(scene(encoding), ({ mark, steps, appended }) => {
      const column = (units, index) => units.map((unit) => unit[index]).join('');
      const units = steps.map(({ unit }) => unit);
      const file = readText(Buffer.from(mark + column(units, 1), 'hex'), encoding);
      expect(file.text).toBe(column(units, 0));

      // Typed one key at a time, as the editor gathers it.
      let { changes } = createWorkingText(file);
      const change = (spec) => (changes = changes.compose(ChangeSet.of(spec, changes.newLength)));
      const wanted = [];
      const put = (unit) => {
        // The one byte that may be added: it keeps two line ends from reading as one.
        if (wanted.at(-1)?.[2] === '\r' && unit[2] === '\n') wanted.push(['', unit[1]]);
        wanted.push(unit);
      };
      const type = (keys) =>
        keys.forEach((key) => (change({ from: column(wanted, 0).length, insert: key[0] }), put(key)));
      for (const { unit, fate, typed } of steps) {
        type(typed);
        const from = column(wanted, 0).length;
        if (fate === 'keep') put(unit);
        else change({ from, to: from + unit[0].length });
      }
      type(appended);

      const saved = applyEdits(file, editsIn(changes));
      expect([saved.text, hex(saved.bytes)]).toEqual([column(wanted, 0), mark + column(wanted, 1)]);
    }),
    { seed: 6, numRuns: 150 },
  );
});

const opened = (raw) => readText(Buffer.from(raw), 'utf-8');
const saved = (raw, ...edits) => Buffer.from(applyEdits(opened(raw), edits).bytes).toString();

test('any replacement, with line ends in it, reads back and leaves the bytes around it', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom('a', 'é', '😀', '😁', ...units) });
  const raw = text('\n', '\r\n', '\r');
  const shown = (piece) => piece.replace(/\r\n?/g, '\n');
  fc.assert(
    fc.property(raw, raw, raw, text('\n'), (before, old, after, insert) => {
      fc.pre(shown(before + old + after) === shown(before) + shown(old) + shown(after));
      const from = shown(before).length;
      const result = saved(before + old + after, { from, to: from + shown(old).length, insert });
      expect(shown(result)).toBe(shown(before) + insert + shown(after));
      expect([result.startsWith(before), result.endsWith(after)]).toEqual([true, true]);
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test.each([
  ['a\r\nb\nc', 1, 'a\r\n+\r\nb\nc'],
  ['a\r\nb\nc', 3, 'a\r\nb\n+\nc'],
  ['a\nb\r\nc', 5, 'a\nb\r\nc\r\n+'],
  ['a\rb', 3, 'a\rb\r+'],
  ['\uFEFF', 0, '\uFEFF\n+'],
])('a new line in %j at %i ends as its neighbours do', (raw, at, wanted) => {
  expect(saved(raw, { from: at, to: at, insert: '\n+' })).toBe(wanted);
});

test('stray bytes in UTF-8 stay as they are, wherever one types', () => {
  const [word, typed] = ['Größe für Öl ', 'é'].map((text) => Buffer.from(text));
  // Bytes that begin no character, characters cut short, and a true U+FFFD.
  const stray = fc
    .constantFrom('ff', 'e9', 'c3', 'e282', 'f09f93', 'efbfbd')
    .map((code) => Buffer.from(code, 'hex'));
  fc.assert(
    fc.property(
      fc.array(stray, { minLength: 1, maxLength: 3 }),
      fc.nat(3),
      fc.constantFrom('', '\r\n'),
      (strays, before, end) => {
        const [start, head, tail] = [
          [word, word, word],
          strays.slice(0, before),
          [...strays.slice(before), Buffer.from(end)],
        ];
        const file = readText(Buffer.concat([...start, ...head, ...tail]), 'utf-8');
        const at = file.text.indexOf('\uFFFD') + head.length;
        expect(hex(applyEdits(file, [{ from: at, to: at, insert: 'é' }]).bytes)).toBe(
          hex(Buffer.concat([...start, ...head, typed, ...tail])),
        );
      },
    ),
    { seed: 6, numRuns: 300 },
  );
});

test('pasting the whole text over itself changes only what differs', () => {
  expect(saved('one\r\ntwo\nthree\r', { from: 0, to: 14, insert: 'one\n2\nthree\n' })).toBe(
    'one\r\n2\nthree\r',
  );
});

test.each([
  ['windows-1252', 'ж', /^Windows-1252 \(Western\) cannot hold the character “ж” \(U\+0436\) on line 4/],
  ['shift_jis', '😀', /“😀” \(U\+1F600\) on line 4/],
  ['utf-8', '\uD800', /U\+D800/],
])('%s refuses a character by name and line', (encoding, char, message) => {
  const edits = [
    { from: 0, to: 0, insert: '\n' },
    { from: 3, to: 3, insert: `\n${char}` },
  ];
  expect(() => applyEdits(readText(Buffer.from('a\nb'), encoding), edits)).toThrow(message);
});

test('what would read back as a BOM is refused, and invalid bytes do not open', () => {
  expect(() => saved('a', { from: 0, to: 0, insert: '\uFEFF' })).toThrow(/U\+FEFF/);
  expect(readText(Buffer.from([0x61, 0xc3]), 'utf-8')).toBeUndefined();
  expect(readText(Buffer.from([0x61, 0, 0x61]), 'utf-16le')).toBeUndefined();
});

test('every encoding that is offered can be read and written', () => {
  for (const encoding of encodings) {
    const text =
      'a~\\\t\n' + [...'éжαשعก日한'].filter((char) => indexOfUnencodable(char, encoding) < 0).join('');
    expect([encodingNamed(encoding), text.length > 5]).toEqual([encoding, true]);
    expect(readText(encode(text, encoding), encoding).text).toBe(text);
  }
});

test('the hidden format is told, and typing that was taken back is no change', () => {
  expect(formatOf(opened('\uFEFFa\r\nb\r'))).toEqual({ bom: true, lineEnds: ['CRLF', 'CR'] });
  expect(formatOf(opened('a\n'))).toEqual({ bom: false, lineEnds: ['LF'] });
  const changedBy = (insert) => isChanged(createWorkingText(opened('a'), [{ from: 0, to: 1, insert }]));
  expect([changedBy('a'), changedBy('b')]).toEqual([false, true]);
});
