import type { Condition } from '@/lib/model/condition';
import type { BucketRef } from '../address';

/** One attempt to store one file. */
export interface Transfer {
  bucket: BucketRef;
  key: string;
  file: File;
  condition: Condition;
  signal: AbortSignal;
  onProgress: (sent: number) => void;
  /** The write is about to be made, and cancelling can no longer be promised to stop it. */
  onCommit: () => void;
}
