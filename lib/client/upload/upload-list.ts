import { settle } from './resume/saved-batches';
import { activeStates, type Upload, type UploadState, uploadStates } from './upload';

export interface UploadTotals {
  /** Those that need attention come first. */
  rows: Upload[];
  counts: Record<UploadState, number>;
  active: number;
  bytesLeft: number;
  /** Bytes per second, averaged over the last few seconds. */
  rate: number;
}

const publishMs = 100;
/** Rendering competes with hashing and sending for CPU time, so progress alone is published less often. */
const progressMs = 700;
const rateWindowMs = 8000;
/** A longer list is sorted less often, so that the cost per second stays constant. */
const rowsOrderedPerMs = 50;

const settledStates: UploadState[] = ['done', 'skipped', 'cancelled'];

const byState = <Value>(make: (state: UploadState) => Value): Record<UploadState, Value> =>
  Object.fromEntries(uploadStates.map((state) => [state, make(state)])) as Record<UploadState, Value>;

const bytesLeftOf = ({ state, size, sent }: Upload): number =>
  activeStates.includes(state) ? size - sent : 0;

/** The uploads by state, with running totals, so that a change costs the same however many there are. */
export class UploadList {
  private readonly sets = byState(() => new Set<Upload>());
  private rows: Upload[] = [];
  private needsSorting = false;
  private orderedAt = 0;
  private bytesLeft = 0;
  private bytesSent = 0;
  private samples: { time: number; bytes: number }[] = [];
  private dueAt = Infinity;
  private publishing?: ReturnType<typeof setTimeout>;

  constructor(private readonly onTotals: (totals: UploadTotals) => void) {}

  inState(...states: UploadState[]): Upload[] {
    return ([] as Upload[]).concat(...states.map((state) => [...this.sets[state]]));
  }

  add(upload: Upload): void {
    this.sets[upload.state].add(upload);
    this.bytesLeft += bytesLeftOf(upload);
    this.needsSorting = true;
    this.publish();
  }

  remove(upload: Upload): void {
    if (this.sets[upload.state].delete(upload)) this.bytesLeft -= bytesLeftOf(upload);
    this.needsSorting = true;
    this.publish();
  }

  move(upload: Upload, state: UploadState, error?: Error): void {
    this.remove(upload);
    upload.state = state;
    upload.error = error;
    upload.retryReason = undefined;
    if (upload.origin && settledStates.includes(state)) settle(upload.origin.batch, upload.origin.position);
    this.add(upload);
  }

  progress(upload: Upload, sent: number, earlier = false): void {
    if (!earlier) this.bytesSent += Math.max(0, sent - upload.sent);
    this.bytesLeft -= bytesLeftOf(upload);
    upload.sent = sent;
    this.bytesLeft += bytesLeftOf(upload);
    this.publish(progressMs);
  }

  /** Progress events arrive faster than anyone can read them, so updates are batched. */
  publish(withinMs = publishMs): void {
    if (performance.now() + withinMs >= this.dueAt) return;
    this.dueAt = performance.now() + withinMs;
    clearTimeout(this.publishing);
    this.publishing = setTimeout(() => {
      this.dueAt = Infinity;
      const time = performance.now();
      const counts = byState((state) => this.sets[state].size);
      const active = activeStates.reduce((sum, state) => sum + counts[state], 0);
      if (
        this.needsSorting &&
        (active === 0 || time - this.orderedAt > this.rows.length / rowsOrderedPerMs)
      ) {
        this.rows = this.inState(...uploadStates);
        this.needsSorting = false;
        this.orderedAt = time;
      }
      const now = { time, bytes: this.bytesSent };
      this.samples = [...this.samples.filter((sample) => time - sample.time < rateWindowMs), now];
      const [oldest = now] = this.samples;
      const rate = oldest === now ? 0 : ((now.bytes - oldest.bytes) * 1000) / (time - oldest.time);
      this.onTotals({ rows: this.rows, counts, active, bytesLeft: this.bytesLeft, rate });
      // The rate has to fall when nothing moves.
      if (this.needsSorting || (active > 0 && rate > 0)) this.publish(progressMs);
    }, withinMs);
  }
}
