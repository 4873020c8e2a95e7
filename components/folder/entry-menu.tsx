import { Ellipsis, Eye, History, PencilLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { rowId } from '@/components/context/folder-selection';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { ActionItems } from '@/components/selection/action-items';
import { actionsFor } from '@/components/selection/selection-actions';
import type { BeginAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/overlay/menu';
import type { ObjectTab } from '@/lib/client/address';
import type { FolderEntry } from '@/lib/model/schemas/object';

export const onHoverClass = 'not-group-hover/row:not-focus-visible:not-aria-expanded:pointer-fine:opacity-0';

interface EntryMenuProps {
  entry: FolderEntry;
  /** The row whose menu is open, so that a right click on the row can open it too. */
  openFor: FolderEntry | undefined;
  onOpen: (entry: FolderEntry | undefined) => void;
  onAction: BeginAction;
}

export function EntryMenu({ entry, openFor, onOpen, onAction }: EntryMenuProps): ReactNode {
  const open = useOpenBucket();
  const { view, go, whyNotAllowed } = open;
  const { key, kind, versionId, deleted } = entry;
  const show = (tab: ObjectTab) => (): void =>
    go({ key, tab, version: view.at && versionId, compare: undefined });
  const gone = deleted ? 'This file is deleted.' : undefined;
  return (
    <Menu
      // Compared by id, because a refreshed listing has new objects for the same rows.
      open={openFor !== undefined && rowId(openFor) === rowId(entry)}
      onOpenChange={(opened) => onOpen(opened ? entry : undefined)}
      trigger={
        <Button
          tone="quiet"
          small
          icon={Ellipsis}
          label={`Actions for ${keyLabel(key)}`}
          className={onHoverClass}
        />
      }
    >
      {kind === 'object' && (
        <>
          <MenuItem icon={Eye} blockedBy={gone} onSelect={show('preview')}>
            Preview
          </MenuItem>
          {!view.at && (
            <MenuItem
              icon={PencilLine}
              blockedBy={gone ?? whyNotAllowed('object:write', key)}
              onSelect={show('edit')}
            >
              Edit text
            </MenuItem>
          )}
          <MenuItem icon={History} onSelect={show('history')}>
            History
          </MenuItem>
          <MenuSeparator />
        </>
      )}
      <ActionItems
        actions={actionsFor(open).row}
        selection={{ prefix: view.prefix, rows: [entry] }}
        onAction={onAction}
      />
    </Menu>
  );
}
