import type { Lease } from '@/lib/db/leases';
import { compareKeys } from '@/lib/model/keys';
import type { Bucket } from '../connection/connection';

/** Leases go by endpoint, so two connections to one bucket share them. */
export function withKeyLease<T>(bucket: Bucket, key: string, work: (lease: Lease) => Promise<T>): Promise<T> {
  return bucket.connection.leases.hold(['key', bucket.connection.endpoint, bucket.name, key], work);
}

/**
 * Gives `work` the leases of `keys`, and holds those of `others` meanwhile. All are taken in one order, so that two
 * holders of many keys cannot wait for each other.
 */
export function withKeyLeases<T>(
  bucket: Bucket,
  keys: string[],
  work: (leases: Map<string, Lease>) => Promise<T>,
  others: [Bucket, string][] = [],
): Promise<T> {
  const nameOf = ({ connection, name }: Bucket, key: string): string =>
    `${connection.endpoint} ${name} ${key}`;
  const places = [...others, ...keys.map((key): [Bucket, string] => [bucket, key])];
  const sorted = [...new Map(places.map((place) => [nameOf(...place), place]))].sort(([a], [b]) =>
    compareKeys(a, b),
  );
  const leases = new Map<string, Lease>();
  const next = (index: number): Promise<T> => {
    const [, place] = sorted[index] ?? [];
    if (!place) return work(leases);
    return withKeyLease(...place, (lease) => {
      if (place[0] === bucket) leases.set(place[1], lease);
      return next(index + 1);
    });
  };
  return next(0);
}
