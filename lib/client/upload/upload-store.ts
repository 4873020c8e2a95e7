import type { BucketRef } from '../address';
import { ConsoleUnreachableError } from '../api';
import type { PickedFile } from './picked-files';
import { savedBatches } from './resume/saved-batches';
import { savedUploads } from './resume/saved-uploads';
import type { Destination, UploadSettings } from './upload';
import type { QueueState, UploadQueue } from './upload-queue';

export interface LoadedUploads {
  queue: UploadQueue;
  state: QueueState;
}

const refreshEveryMs = 10_000;

/** The small part of the uploader that every page loads. The rest is loaded with the first upload. */
export class UploadStore<Uploader extends { UploadQueue: typeof UploadQueue }> {
  uploader?: Uploader;
  private readonly listeners = new Set<() => void>();
  private readonly changed = new Set<BucketRef>();
  private refreshing?: ReturnType<typeof setTimeout>;
  private queue?: UploadQueue;
  private loaded?: LoadedUploads;

  constructor(
    private readonly userId: string,
    private readonly loadUploader: () => Promise<Uploader>,
    private readonly refresh: (bucket: BucketRef) => void,
  ) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly snapshot = (): LoadedUploads | undefined => this.loaded;

  async add(to: Destination, files: PickedFile[], settings?: UploadSettings): Promise<void> {
    if (files.length > 0) await (await this.load()).add(to, files, settings);
  }

  async offerInterrupted(): Promise<void> {
    const saved = await Promise.all([savedUploads(this.userId), savedBatches(this.userId)]);
    if (saved.flat().length > 0) await this.load();
  }

  private async load(): Promise<UploadQueue> {
    this.uploader ??= await this.loadUploader().catch(() => Promise.reject(new ConsoleUnreachableError()));
    this.queue ??= new this.uploader.UploadQueue(
      this.userId,
      (state) => {
        this.loaded = this.queue && { queue: this.queue, state };
        if (state.active === state.counts.asking) this.refreshChanged();
        for (const listener of this.listeners) listener();
      },
      // A thousand finished files must not list their folder a thousand times.
      (bucket) => {
        this.changed.add(bucket);
        this.refreshing ??= setTimeout(() => this.refreshChanged(), refreshEveryMs);
      },
    );
    return this.queue;
  }

  private refreshChanged(): void {
    clearTimeout(this.refreshing);
    this.refreshing = undefined;
    for (const bucket of this.changed) this.refresh(bucket);
    this.changed.clear();
  }
}
