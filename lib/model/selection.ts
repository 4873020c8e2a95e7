import { compareKeys, foldersAbove } from './keys';

export interface Selection {
  /** Exact object keys. */
  keys: string[];
  /** Prefixes, with all that lies under them. */
  folders: string[];
  /** Objects and folders that are left out, although the lists above cover them. */
  except?: { keys?: string[]; folders?: string[] };
}

/** The same objects, with none named twice. A walk of the folders must still skip what `isExcepted` names. */
export function withoutOverlap(selection: Selection): Selection {
  const folders: string[] = [];
  for (const folder of selection.folders.toSorted(compareKeys)) {
    const last = folders.at(-1);
    if (last === undefined || !folder.startsWith(last)) folders.push(folder);
  }
  const [isInFolders, isLeftOut] = [isAmong({ folders }), isExcepted(selection)];
  const keys = [...new Set(selection.keys)].filter((key) => !isInFolders(key) && !isLeftOut(key));
  return { folders, keys: keys.sort(compareKeys) };
}

function isAmong(named: Selection['except'] = {}): (key: string) => boolean {
  const [keys, folders] = [new Set(named.keys), new Set(named.folders)];
  return (key) =>
    keys.has(key) || (folders.size > 0 && foldersAbove(key).some((folder) => folders.has(folder)));
}

export function isExcepted({ except }: Pick<Selection, 'except'>): (key: string) => boolean {
  return isAmong(except);
}

export function selects(selection: Selection): (key: string) => boolean {
  const [isNamed, isLeftOut] = [isAmong(selection), isExcepted(selection)];
  return (key) => isNamed(key) && !isLeftOut(key);
}
