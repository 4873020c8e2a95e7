import { type ReactNode, useState } from 'react';
import type { FolderSelection } from '@/components/context/folder-selection';
import type { SelectionAction } from './selection-actions';

export type BeginAction = (action: SelectionAction, selection: FolderSelection) => void;

/** An action's dialog keeps the selection that it opened with, even if the rows change. */
export function useSelectionAction(): [dialog: ReactNode, begin: BeginAction] {
  const [begun, setBegun] = useState<{ action: SelectionAction; selection: FolderSelection }>();
  const dialog = begun && (
    <begun.action.Dialog selection={begun.selection} onClose={() => setBegun(undefined)} />
  );
  return [dialog, (action, selection) => setBegun({ action, selection })];
}
