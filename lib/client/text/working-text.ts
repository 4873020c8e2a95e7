import { ChangeSet, Text } from '@codemirror/state';
import type { BaseText } from './stored-text';
import type { Edit } from './text-file';

/** The editor's state: the starting text, the changes since then, and the resulting text. */
export interface WorkingText {
  base: BaseText;
  start: Text;
  changes: ChangeSet;
  text: Text;
}

export function createWorkingText(base: BaseText, edits: Edit[] = []): WorkingText {
  const start = Text.of(base.text.split('\n'));
  const changes = ChangeSet.of(edits, start.length);
  return { base, start, changes, text: changes.apply(start) };
}

export function editsIn(changes: ChangeSet): Edit[] {
  const edits: Edit[] = [];
  changes.iterChanges((from, to, _from, _to, inserted) =>
    edits.push({ from, to, insert: inserted.toString() }),
  );
  return edits;
}

export const isChanged = ({ start, text }: WorkingText): boolean => !text.eq(start);
