import {
  ArchiveRestore,
  Copy,
  FileArchive,
  Flame,
  FolderInput,
  History,
  Inbox,
  Lock,
  type LucideIcon,
  PencilLine,
  Scale,
  Share2,
  Tags,
  Trash2,
} from 'lucide-react';
import type { ComponentType } from 'react';
import {
  type FolderSelection,
  jobScope,
  type SelectionDialogProps,
  withoutDeleted,
} from '@/components/context/folder-selection';
import { whyNoHistory, whyNoLock, whyPermanent } from '@/components/context/labels';
import type { OpenBucket } from '@/components/context/open-bucket';
import type { SmallRequest } from '@/components/jobs/run-in-place';
import { onDemand } from '@/components/ui/on-demand';
import type { Permission } from '@/lib/model/access';
import { maxSharedItems } from '@/lib/model/sharing/share-selection';

export interface SelectionAction {
  label: string;
  icon: LucideIcon;
  whyNot: (selection: FolderSelection, open: OpenBucket) => string | undefined;
  /** Loaded on first use, to keep the folder page small. */
  Dialog: ComponentType<SelectionDialogProps>;
  /** The job to run at once, where there is nothing to ask. */
  withoutDialog?: (selection: FolderSelection, open: OpenBucket) => SmallRequest | undefined;
  /** Its place in a menu, if it is not among the common actions. */
  group?: 'other' | 'destructive';
}

type Rule = SelectionAction['whyNot'];

/** Requires the permission on the folder or on every selected row, since a grant may begin below the open folder. */
const needs =
  (permission: Permission, ...more: Rule[]): Rule =>
  (selection, open) => {
    const { prefix, rows } = selection;
    const onFolder = open.whyNotAllowed(permission, prefix);
    const onRows =
      onFolder && (rows === 'everything' || rows.some(({ key }) => open.whyNotAllowed(permission, key)))
        ? onFolder
        : undefined;
    return onRows ?? more.map((rule) => rule(selection, open)).find(Boolean);
  };

const live =
  (participle: string): Rule =>
  (selection) =>
    withoutDeleted(selection).rows.length === 0
      ? `A deleted file cannot be ${participle}. Undelete it first.`
      : undefined;

const hasHistory: Rule = (_, { details }) => whyNoHistory(details);
const hasLock: Rule = (_, { details }) => whyNoLock(details);
const oneRow: Rule = ({ rows }) =>
  rows !== 'everything' && rows.length === 1 ? undefined : 'Select only one file or folder.';

const fitsOneLink: Rule = ({ rows, except = [] }) =>
  (rows === 'everything' ? except : rows).length > maxSharedItems
    ? 'A link can name at most 1,000 files and folders. Share the folder that holds them instead.'
    : undefined;

const transfers = (): Promise<typeof import('@/components/jobs/transfer-dialogs')> =>
  import('@/components/jobs/transfer-dialogs');
const deletes = (): Promise<typeof import('@/components/jobs/delete-dialogs')> =>
  import('@/components/jobs/delete-dialogs');
const locks = (): Promise<typeof import('@/components/jobs/lock-dialogs')> =>
  import('@/components/jobs/lock-dialogs');
const action = (
  label: string,
  icon: LucideIcon,
  whyNot: Rule,
  load: () => Promise<SelectionAction['Dialog']>,
): SelectionAction => ({
  label,
  icon,
  whyNot,
  Dialog: onDemand(load, null),
});

const zip = action(
  'Download as ZIP',
  FileArchive,
  (selection, open) =>
    open.whyNotAllowed('object:read', selection.prefix) ?? live('downloaded')(selection, open),
  async () => (await import('@/components/downloads/zip-dialog')).ZipDialog,
);
export const restore = action(
  'Restore',
  History,
  needs('object:read', hasHistory),
  async () => (await import('@/components/jobs/restore-to-time-dialog')).RestoreToTimeDialog,
);
const copy = action(
  'Copy',
  Copy,
  needs('object:read', live('copied')),
  async () => (await transfers()).CopyDialog,
);
const move = action(
  'Move',
  FolderInput,
  needs('object:delete', live('moved')),
  async () => (await transfers()).MoveDialog,
);
const rename = action(
  'Rename',
  PencilLine,
  needs('object:delete', oneRow, live('renamed')),
  async () => (await transfers()).RenameDialog,
);
const remove: SelectionAction = {
  ...action(
    'Delete',
    Trash2,
    needs('object:delete', live('deleted again')),
    async () => (await deletes()).DeleteDialog,
  ),
  group: 'destructive',
  withoutDialog: (selection, { bucket, details }) =>
    selection.rows === 'everything' || whyPermanent(details)
      ? undefined
      : { ...bucket, ...jobScope(withoutDeleted(selection)), kind: 'delete' },
};
const undelete = action(
  'Undelete',
  ArchiveRestore,
  needs('object:write', hasHistory),
  async () => (await deletes()).UndeleteDialog,
);
const purge: SelectionAction = {
  ...action('Purge', Flame, needs('version:delete'), async () => (await deletes()).PurgeDialog),
  group: 'destructive',
};
const edit = action(
  'Edit details',
  Tags,
  needs('object:write', live('edited')),
  async () => (await import('@/components/jobs/attributes-dialog')).AttributesDialog,
);

const retain = action(
  'Set retention',
  Lock,
  needs('object:protect', hasLock),
  async () => (await locks()).RetentionDialog,
);
const hold = action(
  'Legal hold',
  Scale,
  needs('object:protect', hasLock),
  async () => (await locks()).HoldDialog,
);

const shares = (): Promise<typeof import('@/components/shares/share-dialog')> =>
  import('@/components/shares/share-dialog');
const share = action(
  'Share',
  Share2,
  needs('object:share', fitsOneLink, live('shared')),
  async () => (await shares()).ShareSelection,
);
const request = action(
  'Ask for files',
  Inbox,
  needs('object:write'),
  async () => (await shares()).RequestDialog,
);

const others = (...actions: SelectionAction[]): SelectionAction[] =>
  actions.map((one) => ({ ...one, group: 'other' }));

/**
 * The actions for the selection bar, its menu, the folder's menu and a row's menu. A rewound folder can only be
 * downloaded, shared and restored.
 */
export function actionsFor({
  view,
}: OpenBucket): Record<'buttons' | 'more' | 'folder' | 'row', SelectionAction[]> {
  if (view.at)
    return { buttons: [restore, zip], more: [share], folder: [zip, share], row: [restore, zip, share] };
  return {
    buttons: [zip, remove],
    more: [share, rename, move, copy, restore, undelete, ...others(edit, retain, hold), purge],
    folder: [
      zip,
      share,
      request,
      restore,
      ...others(move, copy, undelete, edit, retain, hold),
      remove,
      purge,
    ],
    row: [share, rename, move, copy, ...others(zip, edit, restore, undelete), remove],
  };
}
