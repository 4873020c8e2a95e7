import { useMemo, useState } from 'react';
import { type FolderSelection, rowId } from '@/components/context/folder-selection';
import type { FolderEntry } from '@/lib/model/schemas/object';

export interface SelectionState {
  /** Undefined while nothing is selected. */
  selection: FolderSelection | undefined;
  allLoaded: boolean;
  has: (row: FolderEntry) => boolean;
  /** With `range`, all rows between this one and the last toggled one get the same state. */
  toggle: (row: FolderEntry, range: boolean) => void;
  /** Adds the rows between two positions, both included. */
  extend: (from: number, to: number) => void;
  selectLoaded: () => void;
  selectEverything: () => void;
  clear: () => void;
}

interface Ticks {
  list: string;
  /** Whether rows are selected by default, including those that are not loaded. */
  everything: boolean;
  /** The rows that differ from that default. */
  others: ReadonlyMap<string, FolderEntry>;
  anchor?: string;
}

/**
 * The selected rows of one list. The selection is cleared when `list` changes, and excludes rows that no longer
 * exist.
 */
export function useSelection(list: string, prefix: string, rows: FolderEntry[] | undefined): SelectionState {
  const [ticks, setTicks] = useState<Ticks>({ list, everything: false, others: new Map() });
  const reset = (everything: boolean): void => setTicks({ list, everything, others: new Map() });
  if (ticks.list !== list) reset(false);
  const { everything, others, anchor } = ticks;
  const ticked = useMemo(
    () => rows?.filter((row) => others.has(rowId(row)) !== everything) ?? [],
    [everything, others, rows],
  );
  const has = (row: FolderEntry): boolean => others.has(rowId(row)) !== everything;
  const set = (from: number, to: number, selected: boolean, nextAnchor = anchor): void => {
    const next = new Map(others);
    for (const row of rows?.slice(Math.min(from, to), Math.max(from, to) + 1) ?? []) {
      if (selected === everything) next.delete(rowId(row));
      else next.set(rowId(row), row);
    }
    // With no ticked row left on screen, rows that are not loaded must not stay selected unseen.
    if (everything && rows?.every((row) => next.has(rowId(row)))) reset(false);
    else setTicks({ list, everything, others: next, anchor: nextAnchor });
  };
  const except = others.size > 0 ? [...others.values()] : undefined;
  const selection: FolderSelection = everything
    ? { prefix, rows: 'everything', except }
    : { prefix, rows: ticked };

  return {
    selection: ticked.length > 0 ? selection : undefined,
    allLoaded: ticked.length > 0 && ticked.length === rows?.length,
    has,
    toggle(row, range) {
      const all = rows?.map(rowId) ?? [];
      const to = all.indexOf(rowId(row));
      if (to < 0) return;
      set(range && anchor && all.includes(anchor) ? all.indexOf(anchor) : to, to, !has(row), rowId(row));
    },
    extend: (from, to) => set(from, to, true),
    selectLoaded: () => set(0, rows?.length ?? 0, true),
    selectEverything: () => reset(true),
    clear: () => reset(false),
  };
}
