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
  ids: ReadonlySet<string> | 'everything';
  anchor?: string;
}

/**
 * The selected rows of one list. The selection is cleared when `list` changes, and excludes rows that no longer
 * exist.
 */
export function useSelection(list: string, prefix: string, rows: FolderEntry[] | undefined): SelectionState {
  const [ticks, setTicks] = useState<Ticks>({ list, ids: new Set() });
  const clear = (): void => setTicks({ list, ids: new Set() });
  if (ticks.list !== list) clear();
  const { ids, anchor } = ticks;
  const ticked = useMemo(
    () => (ids === 'everything' ? rows : rows?.filter((row) => ids.has(rowId(row)))) ?? [],
    [ids, rows],
  );
  const has = (row: FolderEntry): boolean => ids === 'everything' || ids.has(rowId(row));

  return {
    selection: ticked.length > 0 ? { prefix, rows: ids === 'everything' ? ids : ticked } : undefined,
    allLoaded: ticked.length > 0 && ticked.length === rows?.length,
    has,
    toggle(row, range) {
      const all = rows?.map(rowId) ?? [];
      const to = all.indexOf(rowId(row));
      if (to < 0) return;
      const from = range && anchor && all.includes(anchor) ? all.indexOf(anchor) : to;
      const next = new Set(ticked.map(rowId));
      for (const id of all.slice(Math.min(from, to), Math.max(from, to) + 1))
        next[has(row) ? 'delete' : 'add'](id);
      setTicks({ list, ids: next, anchor: rowId(row) });
    },
    extend(from, to) {
      const between = rows?.slice(Math.min(from, to), Math.max(from, to) + 1) ?? [];
      if (ids !== 'everything') setTicks({ list, anchor, ids: new Set([...ids, ...between.map(rowId)]) });
    },
    selectLoaded: () => setTicks({ list, ids: new Set(rows?.map(rowId)) }),
    selectEverything: () => setTicks({ list, ids: 'everything' }),
    clear,
  };
}
