import { createStore, delMany, get, getMany, keys, setMany } from 'idb-keyval';
import type { BucketRef } from '../address';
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

/** An id for this tab that survives a reload. */
function thisTab(): string {
  const tab = sessionStorage.getItem('strata:tab') ?? crypto.getRandomValues(new Uint32Array(2)).join('-');
  sessionStorage.setItem('strata:tab', tab);
  return tab;
}

// Drafts that IndexedDB has not stored yet, or refused to store. They must survive closing the panel.
const unstored = new Map<string, Draft | undefined>();
const warnBeforeLeaving = (event: Event): void => event.preventDefault();
let writing = Promise.resolve(true);

/**
 * One user's drafts of one file. Each tab has its own. A tab without one adopts the newest, so a draft survives its
 * tab.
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
      const entries = (await this.#entries()).sort((a, b) => b.keptAt - a.keptAt);
      const entry = entries.find(({ tab }) => tab === thisTab()) ?? entries[0];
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

  async #keys(kind: 'draft' | 'base'): Promise<string[]> {
    return (await keys<string>(store)).filter((key) => key.startsWith(`${this.#name} ${kind} `));
  }

  async #entries(): Promise<Entry[]> {
    return getMany<Entry>(await this.#keys('draft'), store);
  }

  async #store(draft: Draft | undefined): Promise<void> {
    const keyOf = ({ tab }: Entry): string => `${this.#name} draft ${tab}`;
    const [entries, bases] = await Promise.all([this.#entries(), this.#keys('base')]);
    const ours = ({ tab, keptAt }: Entry): boolean =>
      tab === thisTab() || (tab === this.#adopted?.tab && keptAt === this.#adopted.keptAt);
    const staying = entries.filter((entry) => !ours(entry));
    if (draft) {
      const base = `${this.#name} base ${draft.base.object?.revision} ${draft.base.encoding}`;
      const entry = { tab: thisTab(), base, edits: draft.edits, keptAt: Date.now() };
      const pairs: [string, Entry | BaseText][] = [[keyOf(entry), entry]];
      await setMany(bases.includes(base) ? pairs : [...pairs, [base, draft.base]], store);
      staying.push(entry);
    }
    const needed = staying.flatMap((entry) => [keyOf(entry), entry.base]);
    await delMany(
      [...entries.map(keyOf), ...bases].filter((key) => !needed.includes(key)),
      store,
    );
  }
}
