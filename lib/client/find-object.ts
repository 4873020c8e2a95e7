import { isProblem } from '@/lib/model/problem';
import type { ObjectDetails, ObjectRef } from '@/lib/model/schemas/object';
import type { BucketRef } from './address';
import { api } from './api';

/** Returns null, and does not throw, if the object or version does not exist. */
export async function findObject(
  params: BucketRef,
  query: ObjectRef,
  signal?: AbortSignal,
): Promise<ObjectDetails | null> {
  try {
    return await api('GET /connections/{connection}/buckets/{bucket}/object', { params, query, signal });
  } catch (error) {
    if (isProblem(error, 'not-found')) return null;
    throw error;
  }
}

/** The first key or folder, in storage's order, that starts with this text. */
export async function firstKeyStartingWith(
  params: BucketRef,
  prefix: string,
  at?: string,
): Promise<string | undefined> {
  const { entries, self } = await api('GET /connections/{connection}/buckets/{bucket}/objects', {
    params,
    query: { prefix, at, limit: 1 },
  });
  return (self ?? entries[0])?.key;
}
