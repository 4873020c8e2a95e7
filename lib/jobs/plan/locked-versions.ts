import pLimit from 'p-limit';
import { count } from '@/lib/model/count';
import { caught } from '@/lib/model/problem';
import type { Bucket } from '@/lib/storage/connection/connection';
import { readObjectLock } from '@/lib/storage/connection/read-object-lock';
import { readProtection } from '@/lib/storage/object/protection';
import { whyUndeletable } from '@/lib/model/objects/lock';
import type { PlanRow } from './planning';

/** Each check costs requests, so a larger plan gets a general note. */
const maxChecked = 100;

const consequences: Partial<Record<PlanRow['action'], string>> = {
  delete:
    'A locked version stays protected in the history, but a lock does not stop the file from being deleted from its folder.',
  move: 'A locked version stays protected in the history under its old name. The moved file does not take the lock with it.',
  edit: 'A locked version stays protected in the history. If the change makes a new version, that one does not get the lock.',
};

/** Finds out whether a plan deletes, moves or rewrites files that are under a legal hold or retention. */
export class LockedVersions {
  private readonly rows: Pick<PlanRow, 'key' | 'versionId' | 'action'>[] = [];

  constructor(private readonly bucket: Bucket) {}

  note({ key, versionId, action, steps }: PlanRow): void {
    if (steps.length > 0 && consequences[action] && this.rows.length <= maxChecked)
      this.rows.push({ key, versionId, action });
  }

  /** What stays protected and what does not. Undefined if no file of the plan is locked. */
  async caution(): Promise<string | undefined> {
    const [first] = this.rows;
    if (!first || (await readObjectLock(this.bucket)).objectLock !== 'enabled') return undefined;
    const consequence = consequences[first.action] ?? '';
    if (this.rows.length > maxChecked)
      return `Some of these files may be under a legal hold or retention. ${consequence}`;
    const locks = await pLimit(16).map(this.rows, (row) => readProtection(this.bucket, row).catch(caught));
    const locked = locks.filter(
      (lock) => !(lock instanceof Error) && whyUndeletable(lock, new Date()),
    ).length;
    return locked > 0
      ? `${count(locked, 'file')} in this plan ${locked === 1 ? 'is' : 'are'} under a legal hold or retention. ${consequence}`
      : undefined;
  }
}
