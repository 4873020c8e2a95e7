import type { JobRequest } from '@/lib/model/schemas/job';
import type { FolderEntry } from '@/lib/model/schemas/object';

/** What an action applies to: some rows of a folder, or everything in it, including rows that are not loaded. */
export interface FolderSelection {
  prefix: string;
  rows: FolderEntry[] | 'everything';
}

export interface SelectionDialogProps {
  selection: FolderSelection;
  onClose: () => void;
}

const maxPerKind = 10_000;

/** An object and a folder can have the same key. */
export function rowId({ kind, key }: FolderEntry): string {
  return `${kind}:${key}`;
}

export function withoutDeleted({ prefix, rows }: FolderSelection): FolderSelection {
  return { prefix, rows: rows === 'everything' ? rows : rows.filter(({ deleted }) => !deleted) };
}

/** Converts a selection to the fields of an API request. */
export function selectionBody({ prefix, rows }: FolderSelection): {
  prefix: string;
  keys?: string[];
  folders?: string[];
} {
  if (rows === 'everything') return { prefix };
  // A prefix alone means the whole folder, so an empty selection must never be sent as one.
  if (rows.length === 0) throw new Error('Nothing is selected.');
  const keysOf = (wanted: FolderEntry['kind']): string[] | undefined => {
    const keys = rows.filter(({ kind }) => kind === wanted).map(({ key }) => key);
    return keys.length > 0 ? keys : undefined;
  };
  return { prefix, keys: keysOf('object'), folders: keysOf('folder') };
}

export function whyTooMany({ rows }: FolderSelection): string | undefined {
  if (rows === 'everything') return undefined;
  const folders = rows.filter(({ kind }) => kind === 'folder').length;
  return Math.max(folders, rows.length - folders) > maxPerKind
    ? 'Select at most 10,000 objects and 10,000 folders, or everything in this folder.'
    : undefined;
}

/** Converts a selection to the scope of a job request. */
export function jobScope(
  selection: FolderSelection,
): Pick<JobRequest, 'prefix' | 'keys' | 'folders' | 'wholeBucket'> {
  const { prefix, ...named } = selectionBody(selection);
  return selection.rows !== 'everything' ? named : prefix === '' ? { wholeBucket: true } : { prefix };
}
