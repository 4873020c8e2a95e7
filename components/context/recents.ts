import type { BucketRef } from '@/lib/client/address';

export type Recent = BucketRef & { prefix: string; key?: string };

const maxEntries = 12;
const nameFor = (userId: string): string => `strata:recents:${userId}`;

/** Newest first. They are kept in this browser, for each person. */
export function readRecents(userId: string): Recent[] {
  try {
    return JSON.parse(localStorage.getItem(nameFor(userId)) ?? '[]') as Recent[];
  } catch {
    return [];
  }
}

export function addRecent(userId: string, recent: Recent): void {
  const others = readRecents(userId).filter((other) => JSON.stringify(other) !== JSON.stringify(recent));
  try {
    localStorage.setItem(nameFor(userId), JSON.stringify([recent, ...others].slice(0, maxEntries)));
  } catch {
    // Without storage there are just no recents.
  }
}
