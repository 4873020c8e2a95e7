import type { Condition } from '@/lib/model/condition';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { UploadOptions } from '@/lib/model/schemas/upload';
import type { BucketRef } from '../address';

export interface Destination {
  bucket: BucketRef;
  /** An outsider is told nothing of the bucket, and has the token of an upload request instead. */
  details?: BucketDetails;
  request?: string;
  prefix: string;
}

export interface Settings {
  options?: UploadOptions;
  gzip?: boolean;
  /** Lives in this tab's memory and nowhere else. */
  customerKey?: string;
}

/** What the files of one drop or one pick share. */
export interface Group extends Destination, Settings {
  lone: boolean;
}

/** In the order in which the tray lists them. */
export const uploadStates = [
  'failed',
  'interrupted',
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

export const underWayStates: UploadState[] = ['checking', 'asking', 'waiting', 'sending', 'finishing'];

/** An upload in parts that the server knows. */
export interface Session {
  id: string;
  partSize: number;
  /** The MD5 of each part of the file at hand, as far as they have been computed. */
  md5s: Map<number, string>;
}

/** Plain and changed in place, since there can be 100,000 of them. */
export interface Upload {
  readonly id: number;
  group: Group;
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
  session?: Session;
  /** It was begun by an earlier page. */
  restored?: boolean;
  /** A write went unanswered, so it may have been made. */
  unanswered?: boolean;
  /** How often its name turned out to have changed hands. */
  clashes?: number;
  /** Asked for during the commit, and granted if that fails. */
  wish?: 'paused' | 'cancelled';
  /** The passing failure that is being waited out. */
  trouble?: string;
  error?: Error;
  warning?: string;
}

/** A replacement that was not confirmed as permanent was promised to stay in the history, and the server checks that. */
export const requiresUndo = ({ condition, confirmed }: Upload): boolean =>
  condition?.expect === 'revision' && !confirmed;

/** One run at storing one file, until it ends or is paused. */
export interface Transfer {
  upload: Upload;
  signal: AbortSignal;
  /** The share of the file that storage has, from 0 to 1. `earlier` bytes do not count towards the rate. */
  onProgress: (share: number, earlier?: boolean) => void;
  /** While a commit is in flight, cancelling cannot be promised to stop it. */
  onCommit: (inFlight: boolean) => void;
  onTrouble: (reason: string | undefined) => void;
  onSession: () => Promise<void>;
  onRelay: () => void;
}
