export interface PickedFile {
  file: File;
  /** The path relative to the destination folder. An empty folder's path ends in a slash. */
  path: string;
  /** Lets a later page open the file again. */
  handle?: FileSystemFileHandle;
}

/** Only Chromium has these, and only in a secure context. */
declare global {
  interface Window {
    showDirectoryPicker?: () => Promise<FileSystemDirectoryHandle>;
  }
  interface DataTransferItem {
    getAsFileSystemHandle?: () => Promise<FileSystemFileHandle | FileSystemDirectoryHandle | null>;
  }
  interface FileSystemHandle {
    requestPermission?: () => Promise<PermissionState>;
  }
}

/**
 * Opening a file blocks the page, and the browser handles all pending files in one task, so only a few are opened
 * at a time.
 */
const concurrentFileOpens = 8;
const maxDroppedHandles = 100;

const emptyFolder = (path: string): PickedFile => ({ path: `${path}/`, file: new File([], '') });
const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;

function unreadable(path: string): never {
  throw new Error(`${path} cannot be read, so nothing was uploaded.`);
}

async function walkEntry(entry: FileSystemEntry, path: string, picked: PickedFile[]): Promise<void> {
  if (!isFolder(entry)) {
    const opening = new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    picked.push({ path, file: await opening.catch(() => unreadable(path)) });
    return;
  }
  const reader = entry.createReader();
  // Each call gives at most 100 entries; only an empty answer is the end.
  for (let first = true; ; first = false) {
    const children = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (children.length === 0) return void (first && picked.push(emptyFolder(path)));
    const walk = (child: FileSystemEntry): Promise<void> => walkEntry(child, `${path}/${child.name}`, picked);
    const files = children.filter((child) => !isFolder(child));
    while (files.length > 0) await Promise.all(files.splice(0, concurrentFileOpens).map(walk));
    for (const child of children.filter(isFolder)) await walk(child);
  }
}

async function walkHandle(
  folder: FileSystemDirectoryHandle,
  path: string,
  picked: PickedFile[],
): Promise<void> {
  const children: FileSystemHandle[] = [];
  for await (const child of folder.values()) children.push(child);
  if (children.length === 0) picked.push(emptyFolder(path));
  const files = children.filter((child) => child instanceof FileSystemFileHandle);
  for (let start = 0; start < files.length; start += concurrentFileOpens) {
    const opened = files.slice(start, start + concurrentFileOpens).map(async (handle) => {
      const inner = `${path}/${handle.name}`;
      return { handle, path: inner, file: await handle.getFile().catch(() => unreadable(inner)) };
    });
    picked.push(...(await Promise.all(opened)));
  }
  for (const child of children)
    if (child instanceof FileSystemDirectoryHandle) await walkHandle(child, `${path}/${child.name}`, picked);
}

/** Adds the files of a drop, with those inside its folders, to `picked`. */
export async function droppedFiles(drop: DataTransfer, picked: PickedFile[]): Promise<void> {
  // The items are gone once the event has returned, so they are all taken before the first wait.
  const withHandles = isSecureContext && drop.items.length <= maxDroppedHandles;
  const items = Array.from(drop.items, (item) => ({
    entry: item.webkitGetAsEntry(),
    file: item.getAsFile(),
    opening: withHandles ? item.getAsFileSystemHandle?.().catch(() => null) : undefined,
  }));
  for (const { entry, file, opening } of items) {
    if (entry && isFolder(entry)) await walkEntry(entry, entry.name, picked);
    else if (file) {
      const handle = await opening;
      picked.push({ file, path: file.name, handle: handle?.kind === 'file' ? handle : undefined });
    }
  }
}

export function filesOfInput({ files }: HTMLInputElement): PickedFile[] {
  return Array.from(files ?? [], (file) => ({ file, path: file.webkitRelativePath || file.name }));
}

/** Opens the browser's file chooser. Resolves to an empty list if it is dismissed. */
export function pickFiles(kind: { multiple?: boolean; webkitdirectory?: boolean }): Promise<PickedFile[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', hidden: true }, kind);
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => {
      resolve(filesOfInput(input));
      input.remove();
    };
    document.body.append(input);
    input.click();
  });
}

/** A directory input omits empty folders, so it is only the fallback. `watch` wraps the reading, to show progress. */
export async function pickFolder(
  watch: (read: (picked: PickedFile[]) => Promise<void>) => Promise<PickedFile[]>,
): Promise<PickedFile[]> {
  if (!window.showDirectoryPicker) return pickFiles({ webkitdirectory: true });
  const folder = await window.showDirectoryPicker().catch((error: unknown) => {
    if (error instanceof DOMException && error.name === 'AbortError') return undefined;
    throw error;
  });
  return folder ? watch((picked) => walkHandle(folder, folder.name, picked)) : [];
}

/** The file of an interrupted upload: by its handle if the browser still allows that, else by asking. */
export async function reopenFile(handle: FileSystemFileHandle | undefined): Promise<File | undefined> {
  const allowed = (await handle?.requestPermission?.().catch(() => undefined)) === 'granted';
  const file = allowed ? await handle?.getFile().catch(() => undefined) : undefined;
  return file ?? (await pickFiles({}))[0]?.file;
}
