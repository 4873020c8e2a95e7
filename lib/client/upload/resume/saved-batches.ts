import { createStore, entries, set } from 'idb-keyval';
import { ignoringStorageErrors, savableGroup } from './saved-uploads';
import type { Batch } from '../upload';

const store = createStore('strata-upload-batches', 'batches');

export async function saveBatch({ settled, group, ...batch }: Batch): Promise<void> {
  await ignoringStorageErrors(() => set([batch.id], { ...batch, group: savableGroup(group) }, store));
}

const pending = new Map<Batch, number[]>();

/** Each write adds a small record, because a batch can have 100,000 files. */
function writePending(): void {
  for (const [{ id, paths, settled }, positions] of pending) {
    const everyRecord = IDBKeyRange.bound([id], [id, Infinity]);
    void ignoringStorageErrors(() =>
      settled.size === paths.length
        ? store('readwrite', (records) => void records.delete(everyRecord))
        : set([id, positions[0] ?? 0], positions, store),
    );
  }
  pending.clear();
}

export function settle(batch: Batch, position: number): void {
  if (batch.settled.has(position)) return;
  batch.settled.add(position);
  if (pending.size === 0) queueMicrotask(writePending);
  if (!pending.get(batch)?.push(position)) pending.set(batch, [position]);
}

export async function savedBatches(userId: string): Promise<Batch[]> {
  const batches = new Map<string, Batch>();
  // A batch's own record sorts before those of its settled files.
  const records = await ignoringStorageErrors(() =>
    entries<[string], Omit<Batch, 'settled'> | number[]>(store),
  );
  for (const [[id], record] of records ?? []) {
    if (Array.isArray(record)) for (const position of record) batches.get(id)?.settled.add(position);
    else if (record.userId === userId) batches.set(id, { ...record, settled: new Set() });
  }
  return [...batches.values()];
}
