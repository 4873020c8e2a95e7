export interface PickedFile {
  file: File;
  /** Below the folder that it goes into. */
  path: string;
}

const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;

async function* filesIn(entry: FileSystemEntry, path: string): AsyncGenerator<PickedFile> {
  if (!isFolder(entry)) {
    yield {
      path,
      file: await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)),
    };
    return;
  }
  const reader = entry.createReader();
  // Each call gives at most 100 entries; only an empty answer is the end.
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (children.length === 0) return;
    for (const child of children) yield* filesIn(child, `${path}/${child.name}`);
  }
}

/** The files of a drop, with those inside its folders. */
export async function droppedFiles(drop: DataTransfer): Promise<PickedFile[]> {
  // The items are gone once the event has returned, so they are all taken before the first wait.
  const items = Array.from(drop.items, (item) => ({
    entry: item.webkitGetAsEntry(),
    file: item.getAsFile(),
  }));
  const picked: PickedFile[] = [];
  for (const { entry, file } of items) {
    if (entry && isFolder(entry)) for await (const inner of filesIn(entry, entry.name)) picked.push(inner);
    else if (file) picked.push({ file, path: file.name });
  }
  return picked;
}
