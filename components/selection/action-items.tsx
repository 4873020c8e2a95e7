import type { ReactNode } from 'react';
import { type FolderSelection, whyTooMany } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { MenuItem } from '@/components/ui/overlay/menu';
import type { SelectionAction } from './selection-actions';
import type { BeginAction } from './use-selection-action';

export function ActionItems({
  actions,
  selection,
  onAction,
}: {
  actions: SelectionAction[];
  selection: FolderSelection;
  onAction: BeginAction;
}): ReactNode {
  const open = useOpenBucket();
  return actions.map((action) => (
    <MenuItem
      key={action.label}
      icon={action.icon}
      blockedBy={action.whyNot(selection, open) ?? whyTooMany(selection)}
      onSelect={() => onAction(action, selection)}
    >
      {action.label}
    </MenuItem>
  ));
}
