import { useMemo, useSyncExternalStore } from 'react';
import type { BucketRef } from '@/lib/client/address';

export type Recent = BucketRef & { prefix: string; key?: string };

const maxEntries = 12;
const namePrefix = 'strata:recents:';
const placesOf = (userId: string): string => namePrefix + userId;
/** Buckets have their own list, because a dozen visits within one bucket would push out all the others. */
const bucketsOf = (userId: string): string => `${namePrefix}buckets:${userId}`;
const changed = 'strata:recents';

function stored(name: string): string {
  try {
    return localStorage.getItem(name) ?? '[]';
  } catch {
    return '[]';
  }
}

function parse(text: string): Recent[] {
  try {
    return JSON.parse(text) as Recent[];
  } catch {
    return [];
  }
}

function update(name: string, change: (entries: Recent[]) => Recent[]): void {
  try {
    localStorage.setItem(name, JSON.stringify(change(parse(stored(name))).slice(0, maxEntries)));
    dispatchEvent(new Event(changed));
  } catch {
    // Without storage there are no recent places.
  }
}

/** Newest first. They are kept in this browser, for each person. */
export function readRecents(userId: string): Recent[] {
  return parse(stored(placesOf(userId)));
}

export function addRecent(userId: string, recent: Recent): void {
  const add = (name: string, entry: Recent): void =>
    update(name, (entries) => [
      entry,
      ...entries.filter((other) => JSON.stringify(other) !== JSON.stringify(entry)),
    ]);
  add(placesOf(userId), recent);
  add(bucketsOf(userId), { connection: recent.connection, bucket: recent.bucket, prefix: '' });
}

/** Removes a deleted bucket from the lists of everyone who uses this browser. */
export function forgetRecents({ connection, bucket }: BucketRef): void {
  try {
    for (const name of Object.keys(localStorage).filter((key) => key.startsWith(namePrefix)))
      update(name, (entries) =>
        entries.filter((one) => one.connection !== connection || one.bucket !== bucket),
      );
  } catch {
    // Without storage there are no recent places.
  }
}

function subscribe(onChange: () => void): () => void {
  addEventListener(changed, onChange);
  return () => removeEventListener(changed, onChange);
}

/** The buckets that were opened last, newest first. */
export function useRecentBuckets(userId: string): Recent[] {
  const text = useSyncExternalStore(
    subscribe,
    () => stored(bucketsOf(userId)),
    () => '[]',
  );
  return useMemo(() => parse(text), [text]);
}
