import { constants, copyFile, mkdir, readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { BlobFiles } from './blob-files';
import { holdingFiles } from './file-hold';
import { Metadata } from './metadata';
import { syncFile, syncFolder } from './sync';
import { blobsInUse } from './verify-store';

const filesAtOnce = 8;

/** Copies the store as it is at one instant, while it may be serving. `verifyStore` names what the source had lost. */
export async function copyStore(from: string, to: string): Promise<void> {
  const [source, target] = [new BlobFiles(join(from, 'blobs')), new BlobFiles(join(to, 'blobs'))];
  const live = Metadata.inspect(from);

  async function copyBody(id: string): Promise<void> {
    await mkdir(dirname(target.path(id)), { recursive: true });
    try {
      await copyFile(source.path(id), target.path(id), constants.COPYFILE_FICLONE);
    } catch (error) {
      // One missing file must not prevent the backup of all the others.
      if (['ENOENT', 'EIO'].includes((error as NodeJS.ErrnoException).code ?? '')) return;
      throw error;
    }
    await syncFile(target.path(id));
  }

  async function copyAll(): Promise<void> {
    await mkdir(join(to, 'blobs'), { recursive: true, mode: 0o700 });
    live.run('VACUUM INTO ?', join(to, 'metadata.db'));
    const snapshot = Metadata.inspect(to);
    const blobs = blobsInUse(snapshot);
    const workers = Array.from({ length: filesAtOnce }, async () => {
      for (const { id } of blobs) await copyBody(id);
    });
    await Promise.allSettled(workers);
    snapshot.close();
    await Promise.all(workers);
  }

  await holdingFiles(from, copyAll).finally(() => live.close());
  await syncFile(join(to, 'metadata.db'));
  for (const shard of await readdir(join(to, 'blobs'))) await syncFolder(join(to, 'blobs', shard));
  await syncFolder(join(to, 'blobs'));
  await syncFolder(to);
}
