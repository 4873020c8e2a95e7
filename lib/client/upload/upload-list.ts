import { underWayStates, type Upload, type UploadState, uploadStates } from './upload';

export interface Tally {
  /** Those that need attention come first. */
  rows: Upload[];
  counts: Record<UploadState, number>;
  underWay: number;
  bytesLeft: number;
  /** Bytes a second, over the last few seconds. */
  rate: number;
}

const publishMs = 100;
/** Drawing competes with hashing and sending for the same cores, so mere progress is drawn less often. */
const progressMs = 700;
const rateWindowMs = 8000;
/** The longer the list, the rarer it is put in order, so that the cost per second stays the same. */
const rowsOrderedPerMs = 50;

const byState = <Value>(make: (state: UploadState) => Value): Record<UploadState, Value> =>
  Object.fromEntries(uploadStates.map((state) => [state, make(state)])) as Record<UploadState, Value>;

const bytesLeftOf = ({ state, size, sent }: Upload): number =>
  underWayStates.includes(state) ? size - sent : 0;

/** The uploads by state, with running totals, so that a change costs the same however many there are. */
export class UploadList {
  private readonly sets = byState(() => new Set<Upload>());
  private rows: Upload[] = [];
  private disordered = false;
  private orderedAt = 0;
  private bytesLeft = 0;
  private bytesSent = 0;
  private samples: { time: number; bytes: number }[] = [];
  private dueAt = Infinity;
  private publishing?: ReturnType<typeof setTimeout>;

  constructor(private readonly onTally: (tally: Tally) => void) {}

  inState(...states: UploadState[]): Upload[] {
    return ([] as Upload[]).concat(...states.map((state) => [...this.sets[state]]));
  }

  add(upload: Upload): void {
    this.sets[upload.state].add(upload);
    this.bytesLeft += bytesLeftOf(upload);
    this.disordered = true;
    this.publish();
  }

  remove(upload: Upload): void {
    if (this.sets[upload.state].delete(upload)) this.bytesLeft -= bytesLeftOf(upload);
    this.disordered = true;
    this.publish();
  }

  move(upload: Upload, state: UploadState, error?: Error): void {
    this.remove(upload);
    upload.state = state;
    upload.error = error;
    upload.trouble = undefined;
    this.add(upload);
  }

  progress(upload: Upload, sent: number, earlier = false): void {
    if (!earlier) this.bytesSent += Math.max(0, sent - upload.sent);
    this.bytesLeft -= bytesLeftOf(upload);
    upload.sent = sent;
    this.bytesLeft += bytesLeftOf(upload);
    this.publish(progressMs);
  }

  /** Progress comes far faster than anyone can read it, so changes are gathered. */
  publish(withinMs = publishMs): void {
    if (performance.now() + withinMs >= this.dueAt) return;
    this.dueAt = performance.now() + withinMs;
    clearTimeout(this.publishing);
    this.publishing = setTimeout(() => {
      this.dueAt = Infinity;
      const time = performance.now();
      const counts = byState((state) => this.sets[state].size);
      const underWay = underWayStates.reduce((sum, state) => sum + counts[state], 0);
      if (
        this.disordered &&
        (underWay === 0 || time - this.orderedAt > this.rows.length / rowsOrderedPerMs)
      ) {
        this.rows = this.inState(...uploadStates);
        this.disordered = false;
        this.orderedAt = time;
      }
      const now = { time, bytes: this.bytesSent };
      this.samples = [...this.samples.filter((sample) => time - sample.time < rateWindowMs), now];
      const [oldest = now] = this.samples;
      const rate = oldest === now ? 0 : ((now.bytes - oldest.bytes) * 1000) / (time - oldest.time);
      this.onTally({ rows: this.rows, counts, underWay, bytesLeft: this.bytesLeft, rate });
      // The rate has to fall when nothing moves.
      if (this.disordered || (underWay > 0 && rate > 0)) this.publish(progressMs);
    }, withinMs);
  }
}
