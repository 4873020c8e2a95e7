import { isProblem } from '@/lib/model/problem';
import type { BucketRef } from '../address';
import { InterruptedUploads } from './resume/interrupted-uploads';
import { chosenPath, matchUnsent } from './resume/match-unsent';
import { discardParts, WrongFileError } from './multipart-upload';
import { NameCheck, type NameConflict } from './name-check';
import type { PickedFile } from './picked-files';
import { saveBatch, settle } from './resume/saved-batches';
import { saveUpload } from './resume/saved-uploads';
import { Sender } from './sender';
import { FileChangedError, UnreadableFileError } from './unreadable-file';
import {
  activeStates,
  type Batch,
  type Destination,
  type Upload,
  type UploadGroup,
  type UploadSettings,
} from './upload';
import { UploadList, type UploadTotals } from './upload-list';

export interface QueueState extends UploadTotals {
  conflict?: NameConflict;
  /** The last bucket whose parts went through the console. */
  relayed?: BucketRef;
}

const sliceMs = 12;
const maxConflicts = 3;

/** Lets the page render. Unlike a timer, a message is not throttled in a hidden tab. */
function yieldToEventLoop(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resume) => (port1.onmessage = resume)).finally(() => port1.close());
}

const asError = (error: unknown): Error => (error instanceof Error ? error : new Error(String(error)));
const placeOf = ({ connection, bucket }: BucketRef, key: string): string => `${connection}/${bucket}/${key}`;

export const lacksCustomerKey = ({ group }: Upload): boolean =>
  group.options?.encryption?.kind === 'customer' && !group.customerKey;

/** Every upload of this tab. It outlives any one page, and knows nothing of React. */
export class UploadQueue {
  private readonly list = new UploadList((totals) =>
    this.onChange({ ...totals, conflict: this.names.conflicts[0], relayed: this.relayed }),
  );
  private readonly interrupted = new InterruptedUploads(this.list);
  private readonly names: NameCheck = new NameCheck(this.list, {
    ready: (upload) => this.enqueue(upload),
    skip: (upload) => this.halt(upload, 'skipped'),
    fail: (upload, error) => this.list.move(upload, 'failed', asError(error)),
  });
  private readonly sender = new Sender(this.list, {
    onStored: (upload, warning) => {
      this.list.progress(upload, upload.size);
      this.list.move(upload, 'done');
      upload.warning = warning;
      upload.file = upload.handle = undefined;
      this.onStored(upload.group.bucket);
    },
    onFailed: (upload, error) => this.failed(upload, error),
    onCommit: (upload, inFlight) => {
      if (upload.state !== (inFlight ? 'sending' : 'finishing')) return;
      this.list.move(upload, inFlight ? 'finishing' : 'sending');
      if (upload.pendingStop && !inFlight) this.halt(upload, upload.pendingStop);
    },
    onSession: (upload) => {
      this.interrupted.claim([upload]);
      return saveUpload(this.userId, upload);
    },
    onRelay: ({ bucket }) => (this.relayed = bucket),
    onRunEnded: (upload) => this.discardIfAbandoned(upload),
  });
  private readonly conflicted: Upload[] = [];
  private relayed?: BucketRef;
  /** The last "Pause all" or "Cancel all". It also applies to files that are still being added. */
  private lastStopAll: { state?: 'paused' | 'cancelled' } = {};
  private lastId = 0;
  private readonly offered: Promise<void>;

  constructor(
    private readonly userId: string,
    private readonly onChange: (state: QueueState) => void,
    private readonly onStored: (bucket: BucketRef) => void,
  ) {
    this.offered = this.interrupted.offer(userId, () => ++this.lastId);
  }

  async add(to: Destination, chosen: PickedFile[], settings?: UploadSettings): Promise<void> {
    await this.offered;
    const wanted = chosen.filter(({ path }) => !(to.request && path.endsWith('/')));
    const files = settings ? wanted : this.continueEarlier(to, wanted);
    if (files.length === 0) return;
    const group: UploadGroup = { ...to, ...settings, lone: files.length === 1 };
    const chosenAt = Date.now();
    const batch: Batch = {
      id: `${chosenAt}-${Math.random()}`,
      chosenAt,
      userId: this.userId,
      group,
      paths: files.map(({ path }) => path),
      sizes: [],
      settled: new Set(),
    };
    const { lastStopAll } = this;
    const uploads: Upload[] = [];
    let sliceEnd = performance.now() + sliceMs;
    for (const [position, { file, path, handle }] of files.entries()) {
      // Reading a file's size accesses the disk, so it is read only once.
      const { name, size } = file;
      batch.sizes.push(size);
      const state = (this.lastStopAll !== lastStopAll && this.lastStopAll.state) || 'checking';
      const place = { group, origin: { batch, position }, key: to.prefix + path };
      const upload: Upload = { ...place, id: ++this.lastId, name, size, file, handle, state, sent: 0 };
      this.list.add(upload);
      uploads.push(upload);
      if (state === 'cancelled') settle(batch, position);
      if (performance.now() < sliceEnd) continue;
      await yieldToEventLoop();
      sliceEnd = performance.now() + sliceMs;
    }
    if (batch.settled.size < files.length) void saveBatch(batch);
    if (!to.request) return this.names.check(group, uploads);
    this.launch(uploads.filter(({ state }) => state === 'checking'));
  }

  /** Continues what an earlier page left unfinished in this place. Returns the files that are not part of that. */
  private continueEarlier({ bucket, prefix }: Destination, files: PickedFile[]): PickedFile[] {
    const byPlace = new Map(files.map((picked) => [placeOf(bucket, prefix + picked.path), picked]));
    const pairs = this.list.inState('interrupted', 'unsent').flatMap((upload): [Upload, PickedFile][] => {
      const picked = byPlace.get(placeOf(upload.group.bucket, upload.group.prefix + chosenPath(upload)));
      const fits = upload.state === 'unsent' ? !lacksCustomerKey(upload) : picked?.file.size === upload.size;
      return picked && fits ? [[upload, picked]] : [];
    });
    const known = new Set(pairs.map(([, picked]) => picked));
    for (const batch of new Set(pairs.flatMap(([{ origin }]) => origin?.batch ?? []))) {
      for (const position of batch.settled) {
        const picked = byPlace.get(placeOf(bucket, batch.group.prefix + (batch.paths[position] ?? '')));
        // A file that was edited since it was sent is a new upload.
        if (picked && picked.file.lastModified <= batch.chosenAt) known.add(picked);
      }
    }
    this.continueWith(pairs);
    return files.filter((picked) => !known.has(picked));
  }

  /** Sends those of these uploads whose files were chosen again. Returns how many were found. */
  continueUnsent(uploads: Upload[], files: PickedFile[], customerKey?: string): number {
    const pairs = matchUnsent(uploads, files);
    this.continueWith(pairs, customerKey);
    return pairs.length;
  }

  private continueWith(pairs: [Upload, PickedFile][], customerKey?: string): void {
    const groups = new Map<UploadGroup, UploadGroup>();
    const renewed: Upload[] = [];
    for (const [earlier, { file, handle }] of pairs) {
      if (earlier.state === 'interrupted') this.resumeWith(earlier, file, customerKey);
      if (earlier.state !== 'unsent') continue;
      const group = groups.get(earlier.group) ?? { customerKey, ...earlier.group };
      groups.set(earlier.group, group);
      const { id, origin, key } = earlier;
      const content = { file, handle, name: file.name, size: file.size };
      const upload: Upload = {
        ...content,
        id,
        group,
        origin,
        key,
        state: 'checking',
        sent: 0,
        restored: true,
      };
      this.list.remove(earlier);
      this.list.add(upload);
      renewed.push(upload);
    }
    this.interrupted.claim(renewed);
    this.launch(renewed);
  }

  /** Forgets files that were not sent. */
  discard(uploads: Upload[]): void {
    for (const upload of uploads) {
      this.halt(upload, 'cancelled');
      this.list.remove(upload);
    }
  }

  /** Pauses or cancels one upload, or all. */
  stop(state: 'paused' | 'cancelled', only?: Upload): void {
    const states = state === 'paused' ? activeStates : [...activeStates, 'paused' as const];
    if (!only) this.lastStopAll = { state };
    for (const upload of only ? [only] : this.list.inState(...states)) {
      if (upload.state === 'finishing') upload.pendingStop = state;
      else if (upload.state !== 'done') this.halt(upload, state);
    }
    this.names.prune();
  }

  /** Resumes or retries one upload, or all in a state. */
  start(which: Upload | 'paused' | 'failed'): void {
    if (which === 'paused') this.lastStopAll = {};
    this.launch(typeof which === 'string' ? this.list.inState(which) : [which]);
  }

  /** Resumes an interrupted upload. The parts that storage holds are compared with the file before any is sent. */
  resumeWith(upload: Upload, file: File, customerKey?: string): void {
    if (upload.state !== 'interrupted') return;
    if (file.size !== upload.size)
      return this.list.move(upload, 'interrupted', new WrongFileError('its size differs'));
    upload.file = file;
    upload.group = { ...upload.group, customerKey: customerKey ?? upload.group.customerKey };
    if (lacksCustomerKey(upload))
      return this.list.move(upload, 'interrupted', new Error('Resume it with its customer key.'));
    // A new map, since workers may still be hashing the file that was chosen before.
    upload.session &&= { ...upload.session, md5s: new Map() };
    this.interrupted.claim([upload]);
    this.launch([upload]);
  }

  /** A failed upload that still has parts stays, since they are freed only by cancelling it. */
  clearFinished(): void {
    for (const upload of this.list.inState('done', 'skipped', 'cancelled', 'failed'))
      if (!upload.session) this.discard([upload]);
    this.relayed = undefined;
  }

  private launch(uploads: Upload[]): void {
    const unchecked = new Map<UploadGroup, Upload[]>();
    for (const upload of uploads) {
      upload.pendingStop = upload.warning = undefined;
      if (!upload.file) this.list.move(upload, upload.session ? 'interrupted' : 'unsent');
      // For an upload request, the server picks an unused name for each file.
      else if (upload.condition ?? upload.group.request) this.enqueue(upload);
      else {
        this.list.move(upload, 'checking');
        if (!unchecked.get(upload.group)?.push(upload)) unchecked.set(upload.group, [upload]);
      }
    }
    for (const [group, batch] of unchecked) void this.names.check(group, batch);
  }

  private enqueue(upload: Upload): void {
    this.list.move(upload, 'waiting');
    this.sender.enqueue(upload);
  }

  private halt(upload: Upload, state: 'paused' | 'cancelled' | 'skipped'): void {
    this.list.move(upload, state);
    this.sender.stop(upload);
    if (state === 'cancelled') {
      upload.condition = undefined;
      if (upload.replyLost) upload.warning = 'A reply was lost before you cancelled, so it may be stored.';
    }
    if (!this.sender.isRunning(upload)) this.discardIfAbandoned(upload);
  }

  private discardIfAbandoned(upload: Upload): void {
    if (!upload.session || (upload.state !== 'cancelled' && upload.state !== 'skipped')) return;
    this.list.progress(upload, 0);
    discardParts(upload).catch((error: unknown) => {
      upload.warning = asError(error).message;
      this.list.publish();
    });
  }

  private failed(upload: Upload, error: unknown): void {
    if (upload.state !== 'sending' && upload.state !== 'finishing') return;
    if (error instanceof FileChangedError || (error instanceof UnreadableFileError && !upload.session)) {
      upload.file = upload.handle = upload.condition = undefined;
      this.list.progress(upload, 0);
      // Parts that cannot be freed now are offered again by a later page.
      discardParts(upload).catch(() => undefined);
      return this.list.move(upload, 'failed', error);
    }
    const keyMayBeWrong =
      upload.restored &&
      upload.session &&
      upload.group.customerKey &&
      isProblem(error, 'invalid', 'storage-denied');
    if (error instanceof WrongFileError || error instanceof UnreadableFileError || keyMayBeWrong) {
      upload.file = undefined;
      if (error instanceof WrongFileError) upload.handle = undefined;
      if (keyMayBeWrong) upload.group = { ...upload.group, customerKey: undefined };
      return this.list.move(upload, 'interrupted', asError(error));
    }
    if (!isProblem(error, 'stale')) return this.list.move(upload, 'failed', asError(error));
    upload.condition = undefined;
    upload.conflictCount = (upload.conflictCount ?? 0) + 1;
    if (upload.pendingStop) return this.halt(upload, upload.pendingStop);
    this.list.move(upload, 'failed', error);
    // All name conflicts from one reply are shown in one dialog.
    if (upload.conflictCount < maxConflicts && this.conflicted.push(upload) === 1)
      queueMicrotask(() => this.launch(this.conflicted.splice(0)));
  }
}
