import pLimit from 'p-limit';
import type { Condition } from '@/lib/model/condition';
import { whyBadKey } from '@/lib/model/keys';
import { numberedKey } from '@/lib/model/objects/numbered-key';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ExistingObject } from '@/lib/model/schemas/upload';
import { api } from '../api';
import { contentOf } from './content';
import { isIdentical } from './is-identical';
import { discardParts } from './multipart-upload';
import { callWithRetries, withRetries } from './retry';
import type { Upload, UploadGroup } from './upload';
import type { UploadList } from './upload-list';

export interface ConflictChoice {
  action: 'skip' | 'replace' | 'keep-both';
  /** The action then applies only to those that differ. */
  skipIdentical?: boolean;
  /** The person confirmed that replacing is permanent. */
  confirmed?: boolean;
}

interface ConflictingFile {
  upload: Upload;
  existing: ExistingObject;
}

/** The files of one batch whose keys already exist, each with the existing object. */
export interface NameConflict {
  id: number;
  to: UploadGroup;
  conflictingFiles: ConflictingFile[];
  answer: (answer: ConflictChoice) => void;
}

interface Outcomes {
  ready: (upload: Upload) => void;
  skip: (upload: Upload) => void;
  fail: (upload: Upload, error: unknown) => void;
}

/** A look-up takes 1,000 keys, and each key can have three Unicode forms. */
const keysPerLookUp = 333;
const lookUpLimit = pLimit(2);

function* chunksOf<Item>(items: Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += keysPerLookUp)
    yield items.slice(start, start + keysPerLookUp);
}

/** The key, and the keys that look the same. The folder that the files are dropped into stays exact. */
function formsOf(prefix: string, key: string): string[] {
  const path = key.slice(prefix.length);
  const forms = new Set([key, prefix + path.normalize('NFC'), prefix + path.normalize('NFD')]);
  return [...forms].filter((form) => !whyBadKey(form));
}

const isChecking = ({ state }: Upload): boolean => state === 'checking';

/** Finds each upload's write condition. It looks up the keys, and asks the user about those that already exist. */
export class NameCheck {
  conflicts: NameConflict[] = [];
  private lastId = 0;

  constructor(
    private readonly list: UploadList,
    private readonly outcomes: Outcomes,
  ) {}

  async check(group: UploadGroup, uploads: Upload[]): Promise<void> {
    const conflictingFiles: ConflictingFile[] = [];
    for (const chunk of chunksOf(uploads)) {
      await this.lookUp(
        group,
        chunk,
        ({ key }) => key,
        (upload, key, existing) => {
          if (!existing) return this.accept(upload, { expect: 'absent' });
          if (key.endsWith('/')) return this.outcomes.skip(upload);
          if (!upload.restored || upload.session) this.list.move(upload, 'asking');
          conflictingFiles.push({ upload, existing });
        },
      );
    }
    // A file that was in flight when its page closed may have been stored, and then there is nothing to ask.
    await pLimit(4).map(conflictingFiles, async (conflict) => {
      await this.skipIfIdentical(conflict);
      if (isChecking(conflict.upload)) this.list.move(conflict.upload, 'asking');
    });
    this.ask(
      group,
      conflictingFiles.filter(({ upload }) => upload.state === 'asking'),
      uploads,
    );
  }

  /** Drops the conflicts whose files have all been paused or cancelled. */
  prune(): void {
    this.conflicts = this.conflicts.filter(({ conflictingFiles }) =>
      conflictingFiles.some(({ upload }) => upload.state === 'asking'),
    );
  }

  private accept(upload: Upload, condition: Condition, confirmed?: boolean): void {
    upload.condition = condition;
    upload.confirmed = confirmed;
    this.outcomes.ready(upload);
  }

  private rename(upload: Upload, key: string): void {
    if (key === upload.key) return;
    // Parts belong to their key. If they cannot be freed now, a later page offers them again.
    discardParts(upload).catch(() => undefined);
    this.list.progress(upload, 0);
    upload.key = key;
  }

  private async lookUp(
    { bucket, prefix }: UploadGroup,
    uploads: Upload[],
    keyOf: (upload: Upload) => string,
    found: (upload: Upload, key: string, existing: ExistingObject | undefined) => void,
  ): Promise<void> {
    const keys = new Map<Upload, string>();
    for (const upload of uploads.filter(isChecking)) {
      const key = keyOf(upload);
      const bad = whyBadKey(key);
      if (bad) this.outcomes.fail(upload, new Problem('invalid', bad));
      else keys.set(upload, key);
    }
    if (keys.size === 0) return;
    const body = { prefix, keys: [...keys.values()].flatMap((key) => formsOf(prefix, key)) };
    const onRetryReason = (reason: string | undefined): void => {
      for (const upload of uploads.filter(isChecking)) upload.retryReason = reason;
      this.list.publish();
    };
    try {
      const { entries } = await lookUpLimit(() =>
        callWithRetries(
          (signal) =>
            api('POST /connections/{connection}/buckets/{bucket}/existing', { params: bucket, body, signal }),
          { onRetryReason },
        ),
      ).catch((error: unknown) => {
        // Someone who may write but not list can still upload: the condition guards each name.
        if (isProblem(error, 'forbidden', 'storage-denied')) return { entries: [] };
        throw error;
      });
      const existing = new Map(entries.map((entry) => [entry.key, entry]));
      for (const [upload, key] of keys) {
        const namesakes = formsOf(prefix, key).map((form) => existing.get(form));
        if (isChecking(upload)) found(upload, key, namesakes.find(Boolean));
      }
    } catch (error) {
      for (const upload of uploads.filter(isChecking)) this.outcomes.fail(upload, error);
    }
  }

  private ask(to: UploadGroup, conflictingFiles: ConflictingFile[], batch: Upload[]): void {
    if (conflictingFiles.length === 0) return;
    // The conflict on screen never gains files, since the user's choice must cover only what was shown.
    const unseen = this.conflicts.slice(1).find((conflict) => conflict.to === to);
    if (unseen) {
      unseen.conflictingFiles = unseen.conflictingFiles.concat(conflictingFiles);
      return;
    }
    const conflict: NameConflict = {
      id: ++this.lastId,
      to,
      conflictingFiles,
      answer: (answer) => {
        this.conflicts = this.conflicts.filter((other) => other !== conflict);
        this.list.publish();
        void this.apply(conflict, answer, new Set(batch.map(({ key }) => key)));
      },
    };
    this.conflicts.push(conflict);
    this.list.publish();
  }

  private async apply(
    { to, conflictingFiles }: NameConflict,
    answer: ConflictChoice,
    claimed: Set<string>,
  ): Promise<void> {
    const open = conflictingFiles.filter(({ upload }) => upload.state === 'asking');
    for (const { upload } of open) this.list.move(upload, 'checking');
    for (const chunk of chunksOf(open)) {
      if (answer.skipIdentical) await pLimit(4).map(chunk, (clash) => this.skipIfIdentical(clash));
      const rest = chunk.filter(({ upload }) => isChecking(upload));
      if (answer.action === 'keep-both')
        await this.renumber(
          to,
          rest.map(({ upload }) => upload),
          claimed,
        );
      else
        for (const { upload, existing } of rest) {
          if (answer.action === 'skip') this.outcomes.skip(upload);
          else {
            this.rename(upload, existing.key);
            this.accept(upload, { expect: 'revision', revision: existing.revision }, answer.confirmed);
          }
        }
    }
  }

  private async skipIfIdentical({ upload, existing }: ConflictingFile): Promise<void> {
    if (!isChecking(upload)) return;
    try {
      const same = await withRetries(async () => isIdentical((await contentOf(upload)).blob, existing));
      if (same && isChecking(upload)) this.outcomes.skip(upload);
    } catch (error) {
      if (isChecking(upload)) this.outcomes.fail(upload, error);
    }
  }

  private async renumber(group: UploadGroup, uploads: Upload[], claimed: Set<string>): Promise<void> {
    const numbers = new Map<Upload, number>();
    const nextKey = (upload: Upload): string => {
      let number = numbers.get(upload) ?? 2;
      while (claimed.has(numberedKey(upload.key, number))) number++;
      numbers.set(upload, number);
      claimed.add(numberedKey(upload.key, number));
      return numberedKey(upload.key, number);
    };
    while (uploads.some(isChecking)) {
      await this.lookUp(group, uploads, nextKey, (upload, key, existing) => {
        if (existing) return;
        this.rename(upload, key);
        this.accept(upload, { expect: 'absent' });
      });
    }
  }
}
