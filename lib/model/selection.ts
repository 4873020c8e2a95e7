import { compareKeys, foldersAbove } from './keys';

export interface Selection {
  /** Exact object keys. */
  keys: string[];
  /** Prefixes, with all that lies under them. */
  folders: string[];
}

/** The same objects, with none named twice. */
export function withoutOverlap(selection: Selection): Selection {
  const folders: string[] = [];
  for (const folder of selection.folders.toSorted(compareKeys)) {
    const last = folders.at(-1);
    if (last === undefined || !folder.startsWith(last)) folders.push(folder);
  }
  const isInFolders = selects({ keys: [], folders });
  return { folders, keys: [...new Set(selection.keys)].filter((key) => !isInFolders(key)).sort(compareKeys) };
}

export function selects(selection: Selection): (key: string) => boolean {
  const [keys, folders] = [new Set(selection.keys), new Set(selection.folders)];
  return (key) => keys.has(key) || folders.has('') || foldersAbove(key).some((folder) => folders.has(folder));
}
