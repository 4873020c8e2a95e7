import type { Condition } from '@/lib/model/condition';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import type { ObjectState } from '../read/object-state';

type Operation = 'put' | 'complete' | 'copy' | 'delete';

export interface S3Condition {
  IfMatch?: string;
  IfNoneMatch?: string;
}

export interface Write {
  key: string;
  condition: Condition;
  operation: Operation;
  /** Sends the one request that makes the change, through `bucket.committer`. */
  commit(
    current: ObjectState | undefined,
    condition: S3Condition,
    options: { abortSignal: AbortSignal },
  ): Promise<{ VersionId?: string }>;
  /** Whether a version of this ETag and size is what the commit makes. A delete makes none. */
  makes?(version: { etag?: string; size?: number }): boolean;
  /** A more expensive test, for when the new ETag was lost with the reply. */
  recognises?(found: ObjectState): Promise<boolean>;
}

export interface Written {
  /** The new version or marker, where storage names one. */
  versionId?: string;
  /** Its entry in the history, where that was read. */
  entry?: HistoryEntry;
  warning?: string;
}
