import type { BucketRef } from '../address';
import type { Text } from './stored-text';

/** Drafts belong to a person, since a browser can be shared. */
export function draftName(userId: string, { connection, bucket }: BucketRef, key: string): string {
  return `strata:draft:${JSON.stringify([userId, connection, bucket, key])}`;
}

// What the browser would not store still has to outlast a closed panel.
const unstored = new Map<string, Text>();
const warnBeforeLeaving = (event: Event): void => event.preventDefault();

// Each tab has its own draft, so two tabs cannot overwrite each other's. The newest also outlives its tab.
function store(name: string, draft: Text | undefined): void {
  if (draft) {
    const json = JSON.stringify(draft);
    sessionStorage.setItem(name, json);
    localStorage.setItem(name, json);
    return;
  }
  const own = sessionStorage.getItem(name);
  sessionStorage.removeItem(name);
  if (own === null || own === localStorage.getItem(name)) localStorage.removeItem(name);
}

export function readDraft(name: string): Text | undefined {
  if (unstored.has(name)) return unstored.get(name);
  try {
    const json = sessionStorage.getItem(name) ?? localStorage.getItem(name);
    return json === null ? undefined : (JSON.parse(json) as Text);
  } catch {
    return undefined;
  }
}

/** Keeps a draft, or forgets it. False where the browser would not store it. */
export function writeDraft(name: string, draft: Text | undefined): boolean {
  unstored.delete(name);
  try {
    store(name, draft);
  } catch {
    if (draft) unstored.set(name, draft);
  }
  if (unstored.size > 0) addEventListener('beforeunload', warnBeforeLeaving);
  else removeEventListener('beforeunload', warnBeforeLeaving);
  return !unstored.has(name);
}
