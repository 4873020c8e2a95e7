import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Ellipsis, FilePlus, FolderPlus, Rewind, Star, StarOff, Upload, UserPen, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { FolderSelection } from '@/components/context/folder-selection';
import { whyNoHistory } from '@/components/context/labels';
import { closedPanel, useOpenBucket } from '@/components/context/open-bucket';
import { type Command, usePageCommands } from '@/components/context/page-commands';
import { ActionItems } from '@/components/selection/action-items';
import { actionsFor, restore, type SelectionAction } from '@/components/selection/selection-actions';
import type { BeginAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { onDemand } from '@/components/ui/on-demand';
import { Menu, MenuGroup, MenuItem, MenuSeparator } from '@/components/ui/overlay/menu';
import { pickFiles, UploadControls } from '@/components/uploads/upload-controls';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { favouritesQuery } from './queries';

const dialogs = {
  folder: onDemand(async () => (await import('./new-folder-dialog')).NewFolderDialog, null),
  file: onDemand(async () => (await import('@/components/editor/new-file-dialog')).NewFileDialog, null),
  locks: onDemand(async () => (await import('@/components/editor/edit-locks-dialog')).EditLocksDialog, null),
};

/** Shows only its icon where the page is narrow. */
function HeaderButton({ label, icon, blockedBy, run, primary }: Command & { primary?: boolean }): ReactNode {
  return (
    <Button
      tone={primary ? 'primary' : 'plain'}
      icon={icon}
      blockedBy={blockedBy}
      className="@max-2xl:px-2"
      onClick={run}
    >
      <span className="@max-2xl:sr-only">{label}</span>
    </Button>
  );
}

const menuItems = (commands: Command[]): ReactNode =>
  commands.map(({ label, run, ...item }) => (
    <MenuItem key={label} {...item} onSelect={run}>
      {label}
    </MenuItem>
  ));

function useFavourite(): Command {
  const { bucket, view } = useOpenBucket();
  const queryClient = useQueryClient();
  const query = { ...bucket, prefix: view.prefix };
  const kept = useQuery(favouritesQuery).data?.some(
    (place) => folderPath(place, place) === folderPath(query, query),
  );
  const toggle = useMutation({
    mutationFn: () => api(kept ? 'DELETE /me/favourites' : 'PUT /me/favourites', { query }),
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries(favouritesQuery),
  });
  return {
    label: kept ? 'Remove from favourites' : 'Add to favourites',
    icon: kept ? StarOff : Star,
    run: () => toggle.mutate(),
  };
}

/** The actions on the open folder: as buttons, in its menu and in the command menu. */
export function FolderActions({ onAction }: { onAction: BeginAction }): ReactNode {
  const open = useOpenBucket();
  const { view, details, go, whyNotAllowed } = open;
  const { prefix, at } = view;
  const [dialog, setDialog] = useState<keyof typeof dialogs>();
  const folder: FolderSelection = { prefix, rows: 'everything' };
  const cannotWrite = whyNotAllowed('object:write', prefix);
  const commandOf = (action: SelectionAction): Command => ({
    label: action.label,
    icon: action.icon,
    blockedBy: action.whyNot(folder, open),
    run: () => onAction(action, folder),
  });
  const buttons: (Command & { primary?: boolean })[] = at
    ? [
        { label: 'Back to now', icon: X, run: () => go({ ...closedPanel, at: undefined }) },
        { ...commandOf(restore), label: `Restore this ${prefix ? 'folder' : 'bucket'}`, primary: true },
      ]
    : [
        {
          label: 'Rewind',
          icon: Rewind,
          blockedBy: whyNoHistory(details),
          run: () => go({ ...closedPanel, deleted: false, at: new Date().toISOString() }),
        },
        { label: 'New folder', icon: FolderPlus, blockedBy: cannotWrite, run: () => setDialog('folder') },
      ];
  const newFile: Command = {
    label: 'New text file',
    icon: FilePlus,
    blockedBy: cannotWrite,
    run: () => setDialog('file'),
  };
  const first = [...(at ? [] : [newFile]), useFavourite()];
  const actions = actionsFor(open).folder;
  const editLocks: Command = {
    label: 'Manage edit locks',
    icon: UserPen,
    blockedBy: whyNotAllowed('edit-lock:manage', prefix),
    run: () => setDialog('locks'),
  };
  const whole = `this whole ${prefix ? 'folder' : 'bucket'}`;
  usePageCommands([
    ...(at ? [] : [{ label: 'Upload files', icon: Upload, blockedBy: cannotWrite, run: pickFiles }]),
    ...buttons,
    ...first,
    ...actions.map((action) => ({ ...commandOf(action), label: `${action.label}: ${whole}` })),
    editLocks,
  ]);
  const Dialog = dialog && dialogs[dialog];
  return (
    <>
      {buttons.map((button) => (
        <HeaderButton key={button.label} {...button} />
      ))}
      {!at && <UploadControls />}
      <Menu trigger={<Button icon={Ellipsis} label="Folder actions" />}>
        {menuItems(first)}
        <MenuSeparator />
        <MenuGroup label={whole}>
          <ActionItems
            actions={actions}
            selection={folder}
            onAction={onAction}
            moreItems={menuItems([editLocks])}
          />
        </MenuGroup>
      </Menu>
      {Dialog && <Dialog onClose={() => setDialog(undefined)} />}
    </>
  );
}
