import { type BatchEvents, goesInBatch, nextBatch, sendBatch } from './send-batch';
import { sendFile } from './send-file';
import type { Upload, UploadGroup } from './upload';
import type { UploadList } from './upload-list';

const concurrentBatches = 3;
const concurrentFiles = 4;

interface SenderEvents extends Pick<BatchEvents, 'onStored' | 'onFailed' | 'onCommit'> {
  onSession: (upload: Upload) => Promise<void>;
  onRelay: (group: UploadGroup) => void;
  /** Called when the upload has no more requests in flight. */
  onRunEnded: (upload: Upload) => void;
}

/** Sends waiting uploads in order. A waiting upload costs only an entry in a set. */
export class Sender {
  private readonly small = new Set<Upload>();
  private readonly large = new Set<Upload>();
  /** Files in a batch have no abort controller of their own. */
  private readonly running = new Map<Upload, AbortController | undefined>();
  private batches = 0;
  private files = 0;
  private starting = false;

  constructor(
    private readonly list: UploadList,
    private readonly events: SenderEvents,
  ) {}

  /** An upload whose previous attempt is still ending is queued when that attempt has ended. */
  enqueue(upload: Upload): void {
    if (this.running.has(upload)) return;
    (goesInBatch(upload) ? this.small : this.large).add(upload);
    this.startSoon();
  }

  stop(upload: Upload): void {
    this.small.delete(upload);
    this.large.delete(upload);
    this.running.get(upload)?.abort();
  }

  isRunning(upload: Upload): boolean {
    return this.running.has(upload);
  }

  /** Starts in a microtask, so that files that become ready together share a batch. */
  private startSoon(): void {
    if (this.starting) return;
    this.starting = true;
    queueMicrotask(() => {
      this.starting = false;
      while (this.batches < concurrentBatches && this.small.size > 0)
        void this.runBatch(nextBatch(this.small));
      for (const upload of this.large) {
        if (this.files >= concurrentFiles) break;
        void this.runFile(upload);
      }
    });
  }

  private begin(upload: Upload, stop?: AbortController): void {
    this.stop(upload);
    this.running.set(upload, stop);
    this.list.move(upload, 'sending');
  }

  private end(upload: Upload): void {
    this.running.delete(upload);
    this.events.onRunEnded(upload);
    if (upload.state === 'waiting') this.enqueue(upload);
    this.startSoon();
  }

  private readonly showRetryReason = (upload: Upload, reason: string | undefined): void => {
    upload.retryReason = reason;
    this.list.publish();
  };

  private async runBatch(uploads: Upload[]): Promise<void> {
    const group = uploads[0]?.group;
    if (!group) return;
    this.batches++;
    for (const upload of uploads) this.begin(upload);
    await sendBatch(group, uploads, {
      ...this.events,
      onProgress: (upload, share) => this.list.progress(upload, Math.round(share * upload.size)),
      onRetryReason: this.showRetryReason,
    });
    this.batches--;
    for (const upload of uploads) this.end(upload);
  }

  private async runFile(upload: Upload): Promise<void> {
    const stop = new AbortController();
    const { signal } = stop;
    this.files++;
    this.begin(upload, stop);
    try {
      const warning = await sendFile({
        upload,
        signal,
        onProgress: (share, earlier) => {
          if (!signal.aborted) this.list.progress(upload, Math.round(share * upload.size), earlier);
        },
        onCommit: (inFlight) => this.events.onCommit(upload, inFlight),
        onRetryReason: (reason) => this.showRetryReason(upload, reason),
        onSession: () => this.events.onSession(upload),
        onRelay: () => this.events.onRelay(upload.group),
      });
      this.events.onStored(upload, warning);
    } catch (error) {
      if (!signal.aborted) this.events.onFailed(upload, error);
    }
    stop.abort();
    this.files--;
    this.end(upload);
  }
}
