import pLimit from 'p-limit';
import { foldersAbove, visibleText } from '@/lib/model/keys';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { historyOf } from './history';

/** A deleted object hides its folder too, for as long as it has a version or a delete marker. */
function hasEntries(bucket: Bucket, key: string): Promise<boolean> {
  return historyOf(bucket, key)
    .next()
    .then(
      ({ done }) => !done,
      (error: unknown) => {
        if (isProblem(error, 'storage-denied', 'unsupported')) return false;
        throw error;
      },
    );
}

/** For each of these paths that lies in a folder which storage hides, the key of the object that hides it. */
export async function hidingObjects(bucket: Bucket, paths: string[]): Promise<Map<string, string>> {
  if (!bucket.connection.provider.objectsHideFolders) return new Map();
  const namesAbove = (path: string): string[] =>
    foldersAbove(path)
      .map((folder) => folder.slice(0, -1))
      .filter(Boolean);
  const names = [...new Set(paths.flatMap(namesAbove))];
  const exists = await pLimit(16).map(names, (name) => hasEntries(bucket, name));
  const objects = new Set(names.filter((_, index) => exists[index]));
  return new Map(
    paths.flatMap((path) => {
      const hider = namesAbove(path).find((name) => objects.has(name));
      return hider === undefined ? [] : [[path, hider]];
    }),
  );
}

export function whyFolderIsHidden({ connection }: Bucket, hider: string): string {
  const name = visibleText(hider);
  return `${connection.provider.label} does not list the folder ${name}/ while an object named ${name} exists, even as an old version.`;
}

/** Work on such a folder would find nothing in it, and report success. */
export async function refuseHiddenFolders(bucket: Bucket, folders: string[]): Promise<void> {
  const [hider] = (await hidingObjects(bucket, folders)).values();
  if (hider === undefined) return;
  throw new Problem(
    'conflict',
    `${whyFolderIsHidden(bucket, hider)} Move that object, and permanently delete its versions.`,
  );
}

/** No request shows whether an object hides a folder, so a result says which of its objects may do so. */
export class PossiblyHiddenFolders {
  private first: string | undefined;

  constructor(private readonly bucket: Bucket) {}

  /** Only a name without an extension counts, because folders seldom have one. */
  note(key: string): void {
    if (this.bucket.connection.provider.objectsHideFolders && /(^|\/)[^./]+$/.test(key)) this.first ??= key;
  }

  get warning(): string | undefined {
    if (this.first === undefined) return undefined;
    const name = visibleText(this.first);
    return `${this.bucket.connection.provider.label} does not list a folder that has the same name as an object. If another tool made such a folder, for example ${name}/ beside ${name}, its files are not included.`;
  }
}
