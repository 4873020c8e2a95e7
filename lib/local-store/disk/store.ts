import { mkdir, readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { BlobFiles } from './blob-files';
import { Blobs } from './blobs';
import { Buckets } from './buckets';
import { CommitQueue } from './commit-queue';
import { filesAreHeld } from './file-hold';
import { Metadata } from './metadata';
import { Quota } from './quota';
import { syncFolder } from './sync';
import { Uploads } from './uploads';
import { Versions } from './versions';

export interface Store {
  buckets: Buckets;
  versions: Versions;
  uploads: Uploads;
  blobs: Blobs;
  quota: Quota;
  /** Every change goes through here, with its checks inside. Resolves once the change is durable. */
  commit<Result>(change: () => Result): Promise<Result>;
  close(): Promise<void>;
}

const collectEveryMs = 1_000;

export async function openStore(dir: string, quotaBytes?: number): Promise<Store> {
  const blobRoot = join(dir, 'blobs');
  const metadataPath = join(dir, 'metadata.db');
  await mkdir(blobRoot, { recursive: true, mode: 0o700 });
  await refuseLostMetadata(metadataPath, blobRoot);
  const db = new Metadata(metadataPath);
  await syncFolder(dir);
  await syncFolder(dirname(dir));

  const files = new BlobFiles(blobRoot);
  const queue = new CommitQueue(db, () => files.syncFolders());
  const blobs = new Blobs(db, files, queue, () => filesAreHeld(dir));
  const quota = new Quota(db, quotaBytes);
  // Checks once now, so that the lock file exists before the disk can be full.
  filesAreHeld(dir);
  const closing = new AbortController();
  const cleaning = Promise.all([
    blobs.sweep(closing.signal).catch(reportCleaning),
    keepCollecting(blobs, closing.signal),
  ]);

  return {
    buckets: new Buckets(db),
    versions: new Versions(db, blobs),
    uploads: new Uploads(db, blobs),
    blobs,
    quota,
    commit: (change) => queue.commit(() => quota.within(change)),
    async close() {
      closing.abort();
      await cleaning;
      db.close();
    },
  };
}

/** With a new, empty database, every object file would look like an orphan and be removed. */
async function refuseLostMetadata(metadataPath: string, blobRoot: string): Promise<void> {
  const metadata = await stat(metadataPath).catch(() => undefined);
  if (metadata?.size || (await readdir(blobRoot)).length === 0) return;
  throw new Error(
    `${metadataPath} is missing or empty, but ${blobRoot} holds object bodies. ` +
      'Restore the file, or move the folder away to start an empty store.',
  );
}

async function keepCollecting(blobs: Blobs, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await blobs.collect(signal).catch(reportCleaning);
    await setTimeout(collectEveryMs, undefined, { signal, ref: false }).catch(() => undefined);
  }
}

function reportCleaning(error: unknown): void {
  console.error('The local store could not remove unused files:', error);
}
