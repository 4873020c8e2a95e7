import type { BlobFiles } from './blob-files';
import type { CommitQueue } from './commit-queue';
import type { Metadata } from './metadata';

export interface StoredBlob {
  id: string;
  size: number;
  /** In hex. */
  md5: string;
}

/**
 * The files that one request is using. They stay until it releases them, even if their objects are deleted meanwhile.
 */
export interface Pins {
  /** Call this in the same tick as the query that found the blobs. */
  keep(blobs: StoredBlob[]): void;
  /** Writes a new file and returns its id. The file is removed at release unless a commit has recorded it. */
  write(chunks: AsyncIterable<Buffer>): Promise<string>;
  release(): Promise<void>;
}

/** Decides how long each blob file lives: while a row refers to it or a request pins it. */
export class Blobs {
  private readonly pinned = new Map<string, number>();

  constructor(
    private readonly db: Metadata,
    private readonly files: BlobFiles,
    private readonly queue: CommitQueue,
    private readonly heldFromOutside: () => boolean,
  ) {}

  pins(): Pins {
    const held: string[] = [];
    const written: string[] = [];
    const pin = (id: string): void => {
      held.push(id);
      this.pinned.set(id, (this.pinned.get(id) ?? 0) + 1);
    };
    return {
      keep: (blobs) => blobs.forEach(({ id }) => pin(id)),
      write: async (chunks) => {
        const id = this.files.newId();
        pin(id);
        written.push(id);
        await this.files.write(id, chunks);
        return id;
      },
      release: async () => {
        for (const id of held.splice(0)) this.unpin(id);
        // A file that cannot be removed now is an orphan for the next sweep.
        await Promise.allSettled(written.splice(0).map((id) => this.removeIfOrphan(id)));
      },
    };
  }

  /** Call inside the commit that first refers to the blob. */
  record({ id, size, md5 }: StoredBlob): void {
    this.db.run('INSERT OR IGNORE INTO blobs (id, size, md5) VALUES (?, ?, ?)', id, size, md5);
  }

  /** Reads the concatenated blobs from `start` (inclusive) to `end` (exclusive). */
  async *read(blobs: StoredBlob[], start = 0, end = Infinity): AsyncGenerator<Buffer> {
    let offset = 0;
    for (const { id, size } of blobs) {
      const from = Math.max(start - offset, 0);
      const to = Math.min(end - offset, size);
      if (from < to) yield* this.files.read(id, from, to);
      offset += size;
    }
  }

  /** Removes blobs that nothing uses. The file goes before the row, so a crash only repeats work. */
  async collect(signal: AbortSignal): Promise<void> {
    for (let after: string | undefined = ''; after !== undefined && !signal.aborted;) {
      const page: { id: string }[] = this.db.all(
        'SELECT id FROM blobs INDEXED BY blobs_unused WHERE refs = 0 AND id > ? ORDER BY id LIMIT 500',
        after,
      );
      after = page.at(-1)?.id;
      const unused = page.filter(({ id }) => !this.pinned.has(id));
      if (unused.length === 0) continue;
      // Asked after the query: a backup that starts later finds these blobs unused too.
      if (this.heldFromOutside()) return;
      for (const { id } of unused) await this.files.remove(id);
      await this.queue.commit(() => {
        for (const { id } of unused) this.db.run('DELETE FROM blobs WHERE id = ?', id);
      });
    }
  }

  /** Removes files that a crash left behind before their commit. */
  async sweep(signal: AbortSignal): Promise<void> {
    for await (const id of this.files.ids()) {
      if (signal.aborted) return;
      await this.removeIfOrphan(id);
    }
  }

  private async removeIfOrphan(id: string): Promise<void> {
    if (this.pinned.has(id) || this.db.one('SELECT 1 FROM blobs WHERE id = ?', id)) return;
    await this.files.remove(id);
  }

  private unpin(id: string): void {
    const left = (this.pinned.get(id) ?? 1) - 1;
    if (left > 0) this.pinned.set(id, left);
    else this.pinned.delete(id);
  }
}
