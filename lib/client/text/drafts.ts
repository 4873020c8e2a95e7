import type { BucketRef } from '../address';
import type { Text } from './stored-text';

/** Drafts belong to a person, since a browser can be shared. */
export function draftName(userId: string, { connection, bucket }: BucketRef, key: string): string {
  return `strata:draft:${JSON.stringify([userId, connection, bucket, key])}`;
}

// What the browser would not store still has to outlast a closed panel.
const unstored = new Map<string, Text>();
const warnBeforeLeaving = (event: Event): void => event.preventDefault();

export function readDraft(name: string): Text | undefined {
  try {
    return (
      unstored.get(name) ?? (JSON.parse(localStorage.getItem(name) ?? 'null') as Text | null) ?? undefined
    );
  } catch {
    return undefined;
  }
}

/** Keeps a draft, or forgets it. False where it will not survive a reload. */
export function writeDraft(name: string, draft: Text | undefined): boolean {
  unstored.delete(name);
  try {
    if (draft) localStorage.setItem(name, JSON.stringify(draft));
    else localStorage.removeItem(name);
  } catch {
    if (draft) unstored.set(name, draft);
  }
  if (unstored.size > 0) addEventListener('beforeunload', warnBeforeLeaving);
  else removeEventListener('beforeunload', warnBeforeLeaving);
  return !unstored.has(name);
}
