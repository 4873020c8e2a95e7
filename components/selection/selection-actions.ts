import { FileArchive, type LucideIcon } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { OpenBucket } from '@/components/bucket/open-bucket';
import { type FolderSelection, withoutDeleted } from '@/lib/client/folder-selection';

export interface SelectionAction {
  label: string;
  icon: LucideIcon;
  whyNot: (selection: FolderSelection, open: OpenBucket) => string | undefined;
  /** Loaded on first use, to keep the folder page small. */
  Dialog: ComponentType<{ selection: FolderSelection; onClose: () => void }>;
}

const zip: SelectionAction = {
  label: 'Download as ZIP',
  icon: FileArchive,
  whyNot: (selection, { cannot }) =>
    cannot('object:read', selection.prefix) ??
    (withoutDeleted(selection).rows.length === 0
      ? 'What is deleted cannot be downloaded. Undelete it first.'
      : undefined),
  Dialog: lazy(async () => ({ default: (await import('@/components/downloads/zip-dialog')).ZipDialog })),
};

/** The buttons of the selection bar. */
export const selectionActions: SelectionAction[] = [zip];

/** The items of the folder menu that act on everything in the folder. */
export const folderActions: SelectionAction[] = [zip];
