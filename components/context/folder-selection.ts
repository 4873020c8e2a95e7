import type { BucketRef } from '@/lib/client/address';
import { count } from '@/lib/model/count';
import type { JobRequest } from '@/lib/model/schemas/job';
import type { FolderEntry } from '@/lib/model/schemas/object';
import { keyLabel, placeLabel } from './key-label';

/** What an action applies to: some rows of a folder, or everything in it, including rows that are not loaded. */
export interface FolderSelection {
  prefix: string;
  rows: FolderEntry[] | 'everything';
  /** With `everything`: the rows that are left out. */
  except?: FolderEntry[];
}

export interface SelectionDialogProps {
  selection: FolderSelection;
  /** Called when a job starts without leaving the page. */
  onStarted?: () => void;
  onClose: () => void;
}

type Scope = Pick<JobRequest, 'prefix' | 'keys' | 'folders' | 'except' | 'wholeBucket'>;

const maxPerKind = 10_000;

/** An object and a folder can have the same key. */
export function rowId({ kind, key }: FolderEntry): string {
  return `${kind}:${key}`;
}

export function withoutDeleted(selection: FolderSelection): FolderSelection {
  const { rows } = selection;
  return { ...selection, rows: rows === 'everything' ? rows : rows.filter(({ deleted }) => !deleted) };
}

/** The name of the only row, or else the number of rows. */
export function rowsLabel(rows: FolderEntry[]): string {
  const [only] = rows.length === 1 ? rows : [];
  return only ? keyLabel(only.key) + (only.kind === 'folder' ? '/' : '') : count(rows.length, 'item');
}

export function selectionLabel({ prefix, rows, except }: FolderSelection, bucket: BucketRef): string {
  if (rows !== 'everything') return rowsLabel(rows);
  const place = prefix ? `${keyLabel(prefix)}/` : placeLabel(bucket);
  return `everything in ${place}${except ? ` except ${rowsLabel(except)}` : ''}`;
}

function namesOf(rows: FolderEntry[]): Pick<Scope, 'keys' | 'folders'> {
  const keysOf = (wanted: FolderEntry['kind']): string[] | undefined => {
    const keys = rows.filter(({ kind }) => kind === wanted).map(({ key }) => key);
    return keys.length > 0 ? keys : undefined;
  };
  return { keys: keysOf('object'), folders: keysOf('folder') };
}

/** Converts a selection to the fields of an API request. */
export function selectionBody({ prefix, rows, except }: FolderSelection): Scope & { prefix: string } {
  if (rows === 'everything') return { prefix, except: except && namesOf(except) };
  // A prefix alone means the whole folder, so an empty selection must never be sent as one.
  if (rows.length === 0) throw new Error('Nothing is selected.');
  return { prefix, ...namesOf(rows) };
}

export function whyTooMany({ rows, except = [] }: FolderSelection): string | undefined {
  const named = rows === 'everything' ? except : rows;
  const folders = named.filter(({ kind }) => kind === 'folder').length;
  if (Math.max(folders, named.length - folders) <= maxPerKind) return undefined;
  return rows === 'everything'
    ? 'Leave out at most 10,000 objects and 10,000 folders.'
    : 'Select at most 10,000 objects and 10,000 folders, or everything in this folder.';
}

/** Converts a selection to the scope of a job request. */
export function jobScope(selection: FolderSelection): Scope {
  const { prefix, ...named } = selectionBody(selection);
  if (selection.rows !== 'everything') return named;
  return { ...named, ...(prefix === '' ? { wholeBucket: true } : { prefix }) };
}
