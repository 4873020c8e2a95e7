import type { PickedFile } from '../picked-files';
import type { Upload } from '../upload';

const withoutTopFolder = (path: string): string => path.slice(path.indexOf('/') + 1);

/** The path that an upload had when it was chosen. Its key differs if it was given a number. */
export const chosenPath = ({ origin, key, group }: Upload): string =>
  origin?.batch.paths[origin.position] ?? key.slice(group.prefix.length);

/**
 * Pairs uploads that have lost their files with files that were chosen again. The folder that holds the files may be
 * chosen in their place, and a folder may have been renamed. Such a looser match must also have the same size.
 */
export function matchUnsent(uploads: Upload[], files: PickedFile[]): [Upload, PickedFile][] {
  const byPath = new Map(files.map((picked) => [picked.path, picked]));
  const inFolder = new Map(files.map((picked) => [withoutTopFolder(picked.path), picked]));
  return uploads.flatMap((upload): [Upload, PickedFile][] => {
    const path = chosenPath(upload);
    const picked =
      byPath.get(path) ??
      [inFolder.get(path), inFolder.get(withoutTopFolder(path))].find(
        (one) => one?.file.size === upload.size,
      );
    return picked ? [[upload, picked]] : [];
  });
}
