import pLimit from 'p-limit';
import type { Condition } from '@/lib/model/condition';
import { whyBadKey } from '@/lib/model/keys';
import { numberedKey } from '@/lib/model/numbered-key';
import { refuseIf } from '@/lib/model/problem';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { BucketRef } from '../address';
import { findObject } from '../find-object';
import { whileSignedIn } from '../while-signed-in';
import type { PickedFile } from './dropped-files';

import { sendFile } from './send-file';

export interface Destination {
  bucket: BucketRef;
  details: BucketDetails;
}

export interface Upload {
  id: number;
  to: Destination;
  key: string;
  file: File;
  state: 'waiting' | 'asking' | 'sending' | 'finishing' | 'done' | 'skipped' | 'cancelled' | 'failed';
  sent: number;
  error?: Error;
}

export type Answer = 'skip' | 'replace' | 'keep-both';

/** The names of one batch that are taken, each with the object that was seen there. */
export interface Question {
  id: number;
  to: Destination;
  taken: ObjectDetails[];
  answer: (answer: Answer) => void;
}

interface QueueState {
  uploads: Upload[];
  question?: Question;
  /** Bytes a second, over the last few seconds. */
  rate: number;
}

/** An upload for the length of one try. Once its signal has fired, nothing of that try changes the upload. */
interface Attempt {
  upload: Upload;
  signal: AbortSignal;
}

export function isUnderWay({ state }: Upload): boolean {
  return state === 'waiting' || state === 'asking' || state === 'sending' || state === 'finishing';
}

const publishMs = 80;
const rateWindowMs = 5000;

/** Every upload of this tab. It outlives any one page, and knows nothing of React. */
export class UploadQueue {
  private readonly uploads = new Map<number, Upload>();
  private readonly cancels = new Map<number, AbortController>();
  private readonly listeners = new Set<() => void>();
  private readonly looking = pLimit(4);
  private readonly sending = pLimit(3);
  private questions: Question[] = [];
  private samples: { time: number; bytes: number }[] = [];
  private state: QueueState = { uploads: [], rate: 0 };
  private publishing?: ReturnType<typeof setTimeout>;
  private bytesSent = 0;
  private lastId = 0;

  constructor(private readonly onStored: (bucket: BucketRef) => void) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly snapshot = (): QueueState => this.state;

  add(to: Destination, prefix: string, files: PickedFile[]): void {
    const batch = files.map(({ file, path }): Upload => ({
      id: ++this.lastId,
      to,
      key: prefix + path,
      file,
      state: 'waiting',
      sent: 0,
    }));
    void this.runBatch(to, batch);
  }

  /** Starts over, so a name that was taken meanwhile is asked about. */
  retry(id: number): void {
    const upload = this.uploads.get(id);
    if (!upload || isUnderWay(upload)) return;
    void this.runBatch(upload.to, [{ ...upload, state: 'waiting', sent: 0, error: undefined }]);
  }

  cancel(id: number): void {
    const upload = this.uploads.get(id);
    if (!upload || !isUnderWay(upload) || upload.state === 'finishing') return;
    this.cancels.get(id)?.abort();
    this.uploads.set(id, { ...upload, state: 'cancelled' });
    this.publish();
  }

  clearFinished(): void {
    for (const upload of this.uploads.values()) {
      if (isUnderWay(upload)) continue;
      this.uploads.delete(upload.id);
      this.cancels.delete(upload.id);
    }
    this.publish();
  }

  private async runBatch(to: Destination, batch: Upload[]): Promise<void> {
    const attempts = batch.map((upload): Attempt => {
      const cancel = new AbortController();
      this.uploads.set(upload.id, upload);
      this.cancels.set(upload.id, cancel);
      return { upload, signal: cancel.signal };
    });
    this.publish();

    const found = await Promise.all(attempts.map((attempt) => this.sendIfFree(attempt)));
    const clashes = attempts.flatMap((attempt, index) => {
      const existing = found[index];
      return existing && !attempt.signal.aborted ? [{ attempt, existing }] : [];
    });
    if (clashes.length === 0) return;

    const answer = await this.ask(
      to,
      clashes.map(({ existing }) => existing),
    );
    const claimed = new Set(batch.map(({ key }) => key));
    for (const { attempt, existing } of clashes) {
      this.update(attempt, { state: answer === 'skip' ? 'skipped' : 'waiting' });
      if (answer === 'replace')
        this.send(attempt, existing.key, { expect: 'revision', revision: existing.revision });
      if (answer === 'keep-both') void this.sendBeside(attempt, claimed);
    }
  }

  /** Gives the object that is in the way, if there is one. */
  private sendIfFree(attempt: Attempt): Promise<ObjectDetails | undefined> {
    return this.guard(attempt, async () => {
      const existing = await this.lookUp(attempt, attempt.upload.key);
      if (existing) this.update(attempt, { state: 'asking' });
      else this.send(attempt, attempt.upload.key, { expect: 'absent' });
      return existing ?? undefined;
    });
  }

  private sendBeside(attempt: Attempt, claimed: Set<string>): Promise<void> {
    return this.guard(attempt, async () => {
      for (let number = 2; ; number++) {
        const key = numberedKey(attempt.upload.key, number);
        if (claimed.has(key)) continue;
        claimed.add(key);
        if (!(await this.lookUp(attempt, key))) return this.send(attempt, key, { expect: 'absent' });
      }
    });
  }

  private lookUp({ upload, signal }: Attempt, key: string): Promise<ObjectDetails | null> {
    refuseIf('invalid', whyBadKey(key));
    return this.looking(() => whileSignedIn(() => findObject(upload.to.bucket, { key }, signal), signal));
  }

  private ask(to: Destination, taken: ObjectDetails[]): Promise<Answer> {
    return new Promise((resolve) => {
      const id = ++this.lastId;
      const answer = (given: Answer): void => {
        this.questions = this.questions.filter((question) => question.id !== id);
        this.publish();
        resolve(given);
      };
      this.questions.push({ id, to, taken, answer });
      this.publish();
    });
  }

  private send(attempt: Attempt, key: string, condition: Condition): void {
    const { upload, signal } = attempt;
    const { bucket, details } = upload.to;
    let counted = 0;
    const onProgress = (sent: number): void => {
      this.bytesSent += Math.max(0, sent - counted);
      this.update(attempt, sent < counted ? { sent, state: 'sending' } : { sent });
      counted = sent;
    };
    const onCommit = (): void => this.update(attempt, { state: 'finishing' });
    void this.guard(attempt, () =>
      this.sending(async () => {
        signal.throwIfAborted();
        this.update(attempt, { state: 'sending', key });
        await sendFile(
          { bucket, key, file: upload.file, condition, signal, onProgress, onCommit },
          details.presignedPut,
        );
        this.update(attempt, { state: 'done', sent: upload.file.size });
        this.onStored(bucket);
      }),
    );
  }

  /** One file's failure is that file's alone. */
  private async guard<Result>(attempt: Attempt, step: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await step();
    } catch (error) {
      this.update(attempt, {
        state: 'failed',
        error: error instanceof Error ? error : new Error(String(error)),
      });
      return undefined;
    }
  }

  private update({ upload, signal }: Attempt, change: Partial<Upload>): void {
    const latest = this.uploads.get(upload.id);
    if (!latest || signal.aborted || !isUnderWay(latest)) return;
    this.uploads.set(upload.id, { ...latest, ...change });
    this.publish();
  }

  /** Progress comes far faster than anyone can read it, so changes are gathered. */
  private publish(): void {
    this.publishing ??= setTimeout(() => {
      this.publishing = undefined;
      const now = { time: performance.now(), bytes: this.bytesSent };
      this.samples = [...this.samples.filter(({ time }) => now.time - time < rateWindowMs), now];
      const [oldest = now] = this.samples;
      const rate = oldest === now ? 0 : ((now.bytes - oldest.bytes) * 1000) / (now.time - oldest.time);
      this.state = { uploads: [...this.uploads.values()], question: this.questions[0], rate };
      for (const listener of this.listeners) listener();
    }, publishMs);
  }
}
