import type { ReactNode } from 'react';
import { type FolderSelection, whyTooMany } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { MenuItem, MenuSeparator, Submenu } from '@/components/ui/overlay/menu';
import type { SelectionAction } from './selection-actions';
import type { BeginAction } from './use-selection-action';

/** The items of a menu: the common actions, a submenu with the others, and the destructive ones last. */
export function ActionItems({
  actions,
  selection,
  onAction,
  moreItems,
}: {
  actions: SelectionAction[];
  selection: FolderSelection;
  onAction: BeginAction;
  /** Further items for the end of the submenu. */
  moreItems?: ReactNode;
}): ReactNode {
  const open = useOpenBucket();
  const itemsOf = (group: SelectionAction['group']): ReactNode[] =>
    actions
      .filter((action) => action.group === group)
      .map((action) => (
        <MenuItem
          key={action.label}
          icon={action.icon}
          danger={group === 'destructive'}
          blockedBy={action.whyNot(selection, open) ?? whyTooMany(selection)}
          onSelect={() => onAction(action, selection)}
        >
          {action.label}
        </MenuItem>
      ));
  const [others, destructive] = [itemsOf('other'), itemsOf('destructive')];
  return (
    <>
      {itemsOf(undefined)}
      {others.length > 0 && (
        <Submenu label="Other actions">
          {others}
          {moreItems}
        </Submenu>
      )}
      {destructive.length > 0 && <MenuSeparator />}
      {destructive}
    </>
  );
}
