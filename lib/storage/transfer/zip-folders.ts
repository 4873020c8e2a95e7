import type { CurrentObject } from '../read/current-objects';

export interface ZipObject {
  object: CurrentObject;
  /** The folder that this empty object stands for, as a key that ends in a slash. */
  marks?: string;
  /** A folder has the same name as this file, and keeps it. */
  besideFolder?: true;
}

const hadoopMarker = /(?<=[^/])_\$folder\$$/;

function classify(object: CurrentObject, hasFolder: boolean): ZipObject {
  const { key, size } = object;
  if (size > 0) return hasFolder ? { object, besideFolder: true } : { object };
  if (key.endsWith('/')) return { object, marks: key };
  return hasFolder || hadoopMarker.test(key)
    ? { object, marks: `${key.replace(hadoopMarker, '')}/` }
    : { object };
}

/**
 * Tells files from folder markers. Other tools mark the folder `d/` with an empty object `d` or `d_$folder$`. Keys come
 * in order, so `d` is held back only until the keys have reached or passed `d/`. `folders` are those that come later.
 */
export async function* withFolderMarkers(
  objects: AsyncIterable<CurrentObject>,
  folders: string[] = [],
): AsyncGenerator<ZipObject> {
  const later = new Set(folders);
  const waiting: CurrentObject[] = [];
  for await (const object of objects) {
    for (let last = waiting.at(-1); last; last = waiting.at(-1)) {
      const next = object.key.startsWith(last.key) ? object.key.charAt(last.key.length) : '~';
      if (next < '/') break;
      waiting.pop();
      yield classify(last, !last.key.endsWith('/') && (next === '/' || later.has(`${last.key}/`)));
    }
    waiting.push(object);
  }
  for (const last of waiting) yield classify(last, later.has(`${last.key}/`));
}
