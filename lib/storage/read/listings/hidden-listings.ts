import pLimit from 'p-limit';
import { foldersAbove, visibleText } from '@/lib/model/keys';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '../../connection/connection';
import { historyOf } from '../history';

/** A deleted object hides its folder too. A folder replaces only an object that was written without versioning. */
async function clashesWithFolder(bucket: Bucket, key: string): Promise<boolean> {
  try {
    for await (const { versionId } of historyOf(bucket, key))
      if (bucket.connection.provider.objectsHideFolders || versionId === 'null') return true;
  } catch (error) {
    if (!isProblem(error, 'storage-denied', 'unsupported')) throw error;
  }
  return false;
}

/** For each of these paths that lies in a folder with the name of an object, the key of that object. */
export async function objectsAbove(bucket: Bucket, paths: string[]): Promise<Map<string, string>> {
  const namesAbove = (path: string): string[] =>
    foldersAbove(path)
      .map((folder) => folder.slice(0, -1))
      .filter(Boolean);
  const names = [...new Set(paths.flatMap(namesAbove))];
  const exists = await pLimit(16).map(names, (name) => clashesWithFolder(bucket, name));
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
  if (!bucket.connection.provider.objectsHideFolders) return;
  const [hider] = (await objectsAbove(bucket, folders)).values();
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
