import { ChangeSet, Text } from '@codemirror/state';
import type { Base } from './stored-text';
import type { Edit } from './text-file';

/** A text in the editor: where it began, what was typed since, and what that makes. */
export interface Working {
  base: Base;
  start: Text;
  changes: ChangeSet;
  text: Text;
}

export function workingOn(base: Base, edits: Edit[] = []): Working {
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

export const isChanged = ({ start, text }: Working): boolean => !text.eq(start);
