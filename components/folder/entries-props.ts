import type { HTMLAttributes, ReactNode } from 'react';
import type { SelectionState } from '@/components/selection/use-selection';
import type { Paging } from '@/components/ui/table/paging';
import type { FolderEntry } from '@/lib/model/schemas/object';

/** The props that the table view and the grid view share. */
export interface EntriesProps {
  rows: FolderEntry[];
  paging: Paging;
  selecting: SelectionState;
  scrollKey: string;
  empty: ReactNode;
  menuOf: (row: FolderEntry) => ReactNode;
  rowProps: (row: FolderEntry) => HTMLAttributes<HTMLElement>;
  isCurrent: (row: FolderEntry) => boolean;
  onStep: (from: number, to: number, withShift: boolean) => void;
}
