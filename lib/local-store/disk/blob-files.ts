import { randomInt, randomUUID } from 'node:crypto';
import { statfsSync } from 'node:fs';
import { type FileHandle, mkdir, open, opendir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { diskFull } from '@/lib/local-store/s3-error';
import { syncFolder } from './sync';

const shardCount = 256;
const blobsPerTurn = 256;
const readSize = 1024 ** 2;
const writeSize = 2 * 1024 ** 2;
const syncSize = 16 * 1024 ** 2;
const reservedBytes = 64 * 1024 ** 2;

interface Batch {
  buffers: Buffer[];
  size: number;
}

/** Immutable files at `<first two digits of the id>/<id>`. */
export class BlobFiles {
  private issued = randomInt(shardCount) * blobsPerTurn;
  private readonly madeShards = new Set<string>();
  private readonly unsynced = new Set<string>();

  constructor(private readonly root: string) {}

  /** Consecutive ids share a folder, so that a group of commits needs one folder sync. */
  newId(): string {
    const shard = Math.floor(this.issued++ / blobsPerTurn) % shardCount;
    return shard.toString(16).padStart(2, '0') + randomUUID().replaceAll('-', '');
  }

  /** Syncs the bytes. The file's name is durable after the next `syncFolders`. */
  async write(id: string, chunks: AsyncIterable<Buffer>): Promise<void> {
    const shard = join(this.root, id.slice(0, 2));
    if (!this.madeShards.has(shard)) {
      await mkdir(shard, { recursive: true });
      await syncFolder(this.root);
      this.madeShards.add(shard);
    }
    const file = await open(this.path(id), 'wx', 0o600);
    try {
      await this.fill(file, chunks);
    } finally {
      await file.close();
    }
    this.unsynced.add(shard);
  }

  async syncFolders(): Promise<void> {
    const folders = [...this.unsynced];
    this.unsynced.clear();
    try {
      await Promise.all(folders.map(syncFolder));
    } catch (error) {
      for (const folder of folders) this.unsynced.add(folder);
      throw error;
    }
  }

  /** Reads the bytes from `start` (inclusive) to `end` (exclusive). */
  async *read(id: string, start: number, end: number): AsyncGenerator<Buffer> {
    const file = await open(this.path(id), 'r');
    try {
      for (let position = start; position < end;) {
        const buffer = Buffer.allocUnsafe(Math.min(readSize, end - position));
        const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
        if (bytesRead === 0) throw new Error(`${this.path(id)} is shorter than it was when it was stored.`);
        position += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  }

  remove(id: string): Promise<void> {
    return rm(this.path(id), { force: true });
  }

  /** Every blob on disk. Files with other names are not ours, and are left out. */
  async *ids(): AsyncGenerator<string> {
    for (const shard of await readdir(this.root)) {
      if (!/^[0-9a-f]{2}$/.test(shard)) continue;
      for await (const { name } of await opendir(join(this.root, shard))) {
        if (/^[0-9a-f]{34}$/.test(name) && name.startsWith(shard)) yield name;
      }
    }
  }

  /** One write and one sync run while more is received and hashed, so the last sync has little left to do. */
  private async fill(file: FileHandle, chunks: AsyncIterable<Buffer>): Promise<void> {
    let writing = Promise.resolve();
    let syncing = Promise.resolve();
    let sinceSync = 0;
    for await (const batch of gathered(chunks)) {
      await writing;
      if (sinceSync >= syncSize) {
        await syncing;
        syncing = awaitedLater(file.datasync());
        sinceSync = 0;
      }
      this.requireRoom();
      writing = awaitedLater(append(file, batch));
      sinceSync += batch.size;
    }
    await writing;
    // Linux reports a disk's error to one sync only, so the last one cannot stand in for the others.
    await syncing;
    await file.datasync();
  }

  /** Object data stops short of filling the disk, because a delete has to write metadata before it frees any space. */
  private requireRoom(): void {
    const { bavail, bsize, blocks } = statfsSync(this.root);
    // Some network file systems report no size at all.
    if (blocks > 0 && bavail * bsize < reservedBytes) throw diskFull();
  }

  path(id: string): string {
    return join(this.root, id.slice(0, 2), id);
  }
}

/** Work may fail before it is awaited, which Node would take for an unhandled rejection. */
function awaitedLater(work: Promise<void>): Promise<void> {
  work.catch(() => undefined);
  return work;
}

/** `writev` saves a copy, but on an error it may only stop short. Writing the rest then names the error. */
async function append(file: FileHandle, { buffers, size }: Batch): Promise<void> {
  const { bytesWritten } = await file.writev(buffers);
  if (bytesWritten < size) await file.writeFile(Buffer.concat(buffers).subarray(bytesWritten));
}

async function* gathered(chunks: AsyncIterable<Buffer>): AsyncGenerator<Batch> {
  const held: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    size += chunk.length;
    // The count too, or a body sent a byte at a time would be held as a million buffers.
    if (size < writeSize && held.length < 256) continue;
    yield { buffers: held.splice(0), size };
    size = 0;
  }
  if (size > 0) yield { buffers: held, size };
}
