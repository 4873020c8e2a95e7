import { compareKeys, mayLeaveFolder } from '../keys';
import type { ShareSelection } from '../schemas/share';
import { isExcepted, type Selection, selects } from '../selection';

interface Scope {
  path: string;
  selection?: ShareSelection | null;
}

export const maxSharedItems = 1000;

export const namedPaths = ({ keys = [], folders = [] }: ShareSelection): string[] => [...keys, ...folders];

export function whyBadSelection(prefix: string, selection: ShareSelection): string | undefined {
  const paths = [...namedPaths(selection), ...namedPaths(selection.except ?? {})];
  if (paths.length > maxSharedItems)
    return 'A link can name at most 1,000 files and folders. Share the folder that holds them instead.';
  const outside = paths.find((path) => !path.startsWith(prefix));
  if (outside !== undefined) return `${JSON.stringify(outside)} is not inside the prefix.`;
  const dotted = namedPaths(selection).find(mayLeaveFolder);
  return dotted && `${JSON.stringify(dotted)} has a "." or ".." segment, so it cannot be shared.`;
}

/** What a folder share covers under `prefix`, which is its own path or a folder inside it. */
export function sharedUnder({ path, selection }: Scope, prefix = path): Selection {
  const { keys, except } = selection ?? {};
  const folders = selection?.folders ?? (keys ? [] : [path]);
  if (folders.some((folder) => prefix.startsWith(folder))) return { keys: [], folders: [prefix], except };
  const isInside = (named: string): boolean => named.startsWith(prefix);
  return { keys: keys?.filter(isInside) ?? [], folders: folders.filter(isInside), except };
}

/** Whether a folder share gives access to a key. */
export const sharesKey = (share: Scope): ((key: string) => boolean) => selects(sharedUnder(share));

/**
 * The children of `prefix` that a selection names or leads through, in key order. It is undefined if the whole folder
 * is shared, in which case storage has to be listed.
 */
export function namedChildren(
  share: Scope,
  prefix: string,
): { key: string; kind: 'object' | 'folder' }[] | undefined {
  const selection = sharedUnder(share, prefix);
  if (selection.folders.includes(prefix)) return undefined;
  const isLeftOut = isExcepted(selection);
  const children = namedPaths(selection)
    .filter((path) => !isLeftOut(path))
    .map((path) => path.slice(0, path.indexOf('/', prefix.length) + 1 || undefined));
  return [...new Set(children)]
    .filter((key) => key !== prefix)
    .sort(compareKeys)
    .map((key) => ({ key, kind: key.endsWith('/') ? 'folder' : 'object' }));
}
