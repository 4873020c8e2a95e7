import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeEdits, mergeHunks } from './merge';
import { applyEdits, edited, readText } from './text-file';

function merged(base, mine, theirs, choice?) {
  const hunks = mergeHunks(base, mine, theirs);
  const text = edited(theirs, mergeEdits(hunks, { ...hunks.map(() => choice) }));
  return { text, conflicts: hunks.filter(({ by }) => by === 'conflict').length };
}

test('sections merge as each would alone, and only those that both changed differently conflict', () => {
  const body = fc.constantFrom('same', 'same', 'gone', 'other', 'longer');
  const write = (kind, i) =>
    `[${i}]\n${{ same: `a${i}\n`, gone: '', other: `b${i}\n`, longer: `a${i}\nc${i}\n` }[kind]}`;
  fc.assert(
    fc.property(fc.array(fc.tuple(body, body)), fc.constantFrom('mine', 'theirs'), (sections, choice) => {
      const text = (pick) => sections.map((sides, i) => write(pick(sides), i)).join('');
      const clashes = ([mine, theirs]) => mine !== theirs && mine !== 'same' && theirs !== 'same';
      const takesMine = (sides) => (clashes(sides) ? choice === 'mine' : sides[1] === 'same');
      expect(
        merged(
          text(() => 'same'),
          text(([mine]) => mine),
          text(([, theirs]) => theirs),
          choice,
        ),
      ).toEqual({
        text: text((sides) => sides[takesMine(sides) ? 0 : 1]),
        conflicts: sections.filter(clashes).length,
      });
    }),
    { seed: 6, numRuns: 500 },
  );
});

test('among repeated lines, a lone change is taken whole, and keeping both loses no new line', () => {
  const text = (...own) =>
    fc
      .tuple(fc.array(fc.constantFrom('a', 'b', '', ...own)), fc.constantFrom('', '\n'))
      .map(([lines, end]) => lines.join('\n') + end);
  const count = (within, line) => within.split('\n').filter((one) => one === line).length;
  fc.assert(
    fc.property(text(), text('mine'), text('theirs'), (base, mine, theirs) => {
      expect(merged(base, mine, base)).toEqual({ text: mine, conflicts: 0 });
      expect(merged(base, base, theirs)).toEqual({ text: theirs, conflicts: 0 });
      expect(merged(base, mine, mine)).toEqual({ text: mine, conflicts: 0 });
      const both = merged(base, mine, theirs, 'both').text;
      expect([count(both, 'mine'), count(both, 'theirs')]).toEqual([
        count(mine, 'mine'),
        count(theirs, 'theirs'),
      ]);
    }),
    { seed: 6, numRuns: 2000 },
  );
});

test('a hunk tells its place in their text, and the merge keeps their bytes', () => {
  const theirs = readText(Buffer.from('\uFEFFnew\r\na\r\nb\nc\r\nd'), 'utf-8');
  const hunks = mergeHunks('a\nb\nc\nd', 'a\nb\nC\nd', theirs.text);
  expect(hunks).toMatchObject([
    { by: 'theirs', line: 1 },
    { by: 'mine', line: 4, base: 'c\n', mine: 'C\n', before: 'a\nb\n', after: 'd' },
  ]);
  expect(Buffer.from(applyEdits(theirs, mergeEdits(hunks, {})).bytes).toString()).toBe(
    '\uFEFFnew\r\na\r\nb\nC\r\nd',
  );
});
