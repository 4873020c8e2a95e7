import type { HistoryEntry } from '@/lib/model/schemas/object';

export interface ListedVersion extends HistoryEntry {
  key: string;
}

/** A listing resumes after this entry. A folder has no version id. */
export interface VersionPosition {
  key: string;
  versionId?: string;
}

export interface VersionQuery {
  prefix: string;
  delimiter?: string;
  after?: VersionPosition;
  limit: number;
}

export interface VersionPage {
  versions: ListedVersion[];
  folders: string[];
  next?: VersionPosition;
}
