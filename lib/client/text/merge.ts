import { diffArrays } from 'diff';
import type { Edit } from './text-file';

/** Some lines that one side or both have changed. Texts are whole lines, with their ends. */
export interface Hunk {
  /** `both` made the same change. */
  by: 'mine' | 'theirs' | 'both' | 'conflict';
  base: string;
  mine: string;
  theirs: string;
  /** Where it begins in their text. */
  at: number;
  line: number;
  /** The unchanged lines on either side. */
  before: string;
  after: string;
}

export type Choice = 'mine' | 'theirs' | 'both';

/** These lines of the base were replaced, and the line count changed by `addedLines`. */
interface Change {
  from: number;
  to: number;
  addedLines: number;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

// The three-way libraries take minutes on a long file, so this joins two of Myers's diffs instead.
function changes(base: string[], changed: string[]): Change[] {
  const parts = diffArrays(base, changed, { timeout: 5000 });
  if (!parts) return [{ from: 0, to: base.length, addedLines: changed.length - base.length }];
  const found: Change[] = [];
  let line = 0;
  for (const { added, removed, count } of parts) {
    const from = line;
    if (!added) line += count;
    if (added || removed) found.push({ from, to: line, addedLines: added ? count : -count });
  }
  return found;
}

/** A three-way merge by lines. As in Git, changes that touch are a conflict. */
export function mergeHunks(baseText: string, myText: string, theirText: string): Hunk[] {
  const lines = { base: linesOf(baseText), mine: linesOf(myText), theirs: linesOf(theirText) };
  const all = (['mine', 'theirs'] as const)
    .flatMap((side) => changes(lines.base, lines[side]).map((change) => ({ ...change, side })))
    .sort((a, b) => a.from - b.from);
  const groups: { from: number; to: number; mine: number; theirs: number }[] = [];
  for (const { from, to, addedLines, side } of all) {
    let group = groups.at(-1);
    if (!group || from > group.to) groups.push((group = { from, to, mine: 0, theirs: 0 }));
    group.to = Math.max(group.to, to);
    group[side] += addedLines;
  }
  const shift = { mine: 0, theirs: 0 };
  let [at, counted] = [0, 0];
  return groups.map((group, index): Hunk => {
    const { from, to } = group;
    const line = from + shift.theirs;
    while (counted < line) at += lines.theirs[counted++]?.length ?? 0;
    const take = (side: 'mine' | 'theirs'): string =>
      lines[side].slice(from + shift[side], to + (shift[side] += group[side])).join('');
    const [base, mine, theirs] = [lines.base.slice(from, to).join(''), take('mine'), take('theirs')];
    return {
      by: mine === theirs ? 'both' : theirs === base ? 'mine' : mine === base ? 'theirs' : 'conflict',
      base,
      mine,
      theirs,
      at,
      line: line + 1,
      before: lines.base.slice(Math.max(from - 2, groups[index - 1]?.to ?? 0), from).join(''),
      after: lines.base.slice(to, Math.min(to + 2, groups[index + 1]?.from ?? Infinity)).join(''),
    };
  });
}

/** The merge as edits to their text, so that it too keeps every byte that it does not touch. */
export function mergeEdits(hunks: Hunk[], choices: Record<number, Choice | undefined>): Edit[] {
  return hunks.flatMap(({ by, mine, theirs, at }, index) => {
    const choice = by === 'conflict' ? choices[index] : by === 'mine' ? 'mine' : 'theirs';
    if (choice !== 'mine' && choice !== 'both') return [];
    const between = theirs === '' || mine === '' || theirs.endsWith('\n') ? '' : '\n';
    return [{ from: at, to: at + theirs.length, insert: choice === 'both' ? theirs + between + mine : mine }];
  });
}
