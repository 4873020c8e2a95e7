import type { Condition } from '@/lib/model/condition';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { UploadOptions } from '@/lib/model/schemas/upload';
import type { BucketRef } from '../address';

export interface Destination {
  bucket: BucketRef;
  /** A share's visitor gets no bucket details, and has the token of an upload request instead. */
  details?: BucketDetails;
  request?: string;
  /** The visitor's name, if the upload request asks for it. */
  sender?: string;
  prefix: string;
}

export interface UploadSettings {
  options?: UploadOptions;
  gzip?: boolean;
  /** Lives in this tab's memory and nowhere else. */
  customerKey?: string;
}

/** The destination and settings shared by files that were dropped or chosen together. */
export interface UploadGroup extends Destination, UploadSettings {
  lone: boolean;
}

/** In the order in which the tray lists them. */
export const uploadStates = [
  'failed',
  'interrupted',
  'unsent',
  'sending',
  'finishing',
  'asking',
  'paused',
  'waiting',
  'checking',
  'done',
  'skipped',
  'cancelled',
] as const;
export type UploadState = (typeof uploadStates)[number];

export const activeStates: UploadState[] = ['checking', 'asking', 'waiting', 'sending', 'finishing'];

/** A multipart upload that has been started on the server. */
export interface MultipartSession {
  id: string;
  partSize: number;
  /** The MD5 of each part of the file at hand, as far as they have been computed. */
  md5s: Map<number, string>;
}

/** The files that were chosen or dropped together. It is kept in IndexedDB until each is stored, skipped or cancelled. */
export interface Batch {
  id: string;
  userId: string;
  chosenAt: number;
  group: UploadGroup;
  /** Relative to the group's prefix. */
  paths: string[];
  sizes: number[];
  /** The positions of the files that need nothing more. */
  settled: Set<number>;
}

/** A plain object that is mutated in place, since there can be 100,000 uploads. */
export interface Upload {
  readonly id: number;
  group: UploadGroup;
  origin?: { batch: Batch; position: number };
  key: string;
  readonly name: string;
  readonly size: number;
  /** Absent after a reload, until it is chosen again, and once it is stored. */
  file?: File;
  handle?: FileSystemFileHandle;
  state: UploadState;
  sent: number;
  /** Absent until the name has been looked up. */
  condition?: Condition;
  /** The person confirmed that what it replaces is lost permanently. */
  confirmed?: boolean;
  session?: MultipartSession;
  /** It was chosen on an earlier page, which may already have stored it. */
  restored?: boolean;
  /** A write got no reply, so it may have succeeded. */
  replyLost?: boolean;
  /** How many times the write failed because someone else changed the key. */
  conflictCount?: number;
  /** A pause or cancel requested during the commit. It takes effect if the commit fails. */
  pendingStop?: 'paused' | 'cancelled';
  /** The transient failure that is being retried. */
  retryReason?: string;
  error?: Error;
  warning?: string;
}

/** A replacement that was not confirmed as permanent was promised to stay in the history, and the server checks that. */
export const requiresUndo = ({ condition, confirmed }: Upload): boolean =>
  condition?.expect === 'revision' && !confirmed;

/** One attempt to store one file, until it ends or is paused. */
export interface Transfer {
  upload: Upload;
  signal: AbortSignal;
  /** The share of the file that storage has, from 0 to 1. `earlier` bytes do not count towards the rate. */
  onProgress: (share: number, earlier?: boolean) => void;
  /** While a commit is in flight, cancelling cannot be promised to stop it. */
  onCommit: (inFlight: boolean) => void;
  onRetryReason: (reason: string | undefined) => void;
  onSession: () => Promise<void>;
  onRelay: () => void;
}
