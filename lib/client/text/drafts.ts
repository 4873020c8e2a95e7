import { createStore, get, promisifyRequest } from 'idb-keyval';
import type { BucketRef } from '../address';
import { isTabOpen, thisTab } from './open-tabs';
import type { BaseText } from './stored-text';
import type { Edit } from './text-file';

/** The user's edits and the text that they apply to. A merge needs both. */
export interface Draft {
  base: BaseText;
  edits: Edit[];
}

interface Entry {
  tab: string;
  /** The key of its base, which is large and so is written only once. */
  base: string;
  edits: Edit[];
  keptAt: number;
}

const store = createStore('strata-drafts', 'drafts');

// Drafts that IndexedDB has not stored yet, or refused to store. They must survive closing the panel.
const unstored = new Map<string, Draft | undefined>();
const warnBeforeLeaving = (event: Event): void => event.preventDefault();
let writing = Promise.resolve(true);

/**
 * One user's drafts of one file. Each tab has its own. A tab without one adopts the newest draft of a closed tab, so a
 * draft survives its tab.
 */
export class Drafts {
  readonly #name: string;
  #adopted: Entry | undefined;

  constructor(userId: string, { connection, bucket }: BucketRef, key: string) {
    this.#name = JSON.stringify([userId, connection, bucket, key]);
  }

  async read(): Promise<Draft | undefined> {
    await writing;
    if (unstored.has(this.#name)) return unstored.get(this.#name);
    try {
      const entry = await this.#ownOrAbandoned();
      const base = entry && (await get<BaseText>(entry.base, store));
      this.#adopted = entry;
      return base && { base, edits: entry.edits };
    } catch {
      return undefined;
    }
  }

  /** Stores a draft, or deletes it if undefined. Resolves to false if the browser refuses to store it. */
  write(draft: Draft | undefined): Promise<boolean> {
    unstored.set(this.#name, draft);
    if (draft) addEventListener('beforeunload', warnBeforeLeaving);
    writing = writing.then(async () => {
      // Of the writes that queue up while one is running, only the latest is needed.
      if (unstored.get(this.#name) !== draft) return true;
      const stored = await this.#store(draft).then(
        () => true,
        () => !draft,
      );
      if (stored && unstored.get(this.#name) === draft) unstored.delete(this.#name);
      if (unstored.size === 0) removeEventListener('beforeunload', warnBeforeLeaving);
      return stored;
    });
    return writing;
  }

  #range(kind: 'draft' | 'base'): IDBKeyRange {
    return IDBKeyRange.bound(`${this.#name} ${kind} `, `${this.#name} ${kind}!`);
  }

  #entries(table: IDBObjectStore): Promise<Entry[]> {
    return promisifyRequest<Entry[]>(table.getAll(this.#range('draft')));
  }

  async #ownOrAbandoned(): Promise<Entry | undefined> {
    const tab = await thisTab();
    const entries = await store('readonly', (table) => this.#entries(table));
    const own = entries.find((entry) => entry.tab === tab);
    if (own) return own;
    for (const entry of entries.sort((a, b) => b.keptAt - a.keptAt))
      if (!(await isTabOpen(entry.tab))) return entry;
    return undefined;
  }

  async #store(draft: Draft | undefined): Promise<void> {
    const tab = await thisTab();
    const keyOf = (entry: Entry): string => `${this.#name} draft ${entry.tab}`;
    const ours = (entry: Entry): boolean =>
      entry.tab === tab || (entry.tab === this.#adopted?.tab && entry.keptAt === this.#adopted.keptAt);
    // In one transaction, so that this tab cannot delete a base that another tab has just begun to use.
    await store('readwrite', async (table) => {
      const entries = await this.#entries(table);
      const bases = (await promisifyRequest(table.getAllKeys(this.#range('base')))).map(String);
      const staying = entries.filter((entry) => !ours(entry));
      if (draft) {
        const base = `${this.#name} base ${draft.base.object?.revision} ${draft.base.encoding}`;
        const entry = { tab, base, edits: draft.edits, keptAt: Date.now() };
        if (!bases.includes(base)) table.put(draft.base, base);
        table.put(entry, keyOf(entry));
        staying.push(entry);
      }
      const needed = staying.flatMap((entry) => [keyOf(entry), entry.base]);
      for (const key of [...entries.map(keyOf), ...bases]) if (!needed.includes(key)) table.delete(key);
      await promisifyRequest(table.transaction);
    });
  }
}
