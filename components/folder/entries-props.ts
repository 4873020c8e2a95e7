import type { HTMLAttributes, ReactNode } from 'react';
import type { Selecting } from '@/components/selection/use-selection';
import type { Paging } from '@/components/ui/table/paging';
import type { FolderEntry } from '@/lib/model/schemas/object';

/** What the table and the grid both show. */
export interface EntriesProps {
  rows: FolderEntry[];
  paging: Paging;
  selecting: Selecting;
  scrollKey: string;
  empty: ReactNode;
  menuOf: (row: FolderEntry) => ReactNode;
  rowProps: (row: FolderEntry) => HTMLAttributes<HTMLElement>;
  isCurrent: (row: FolderEntry) => boolean;
  onStep: (from: number, to: number, withShift: boolean) => void;
}
