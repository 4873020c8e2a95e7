import { isProblem } from '@/lib/model/problem';
import type { ObjectDetails, ObjectRef } from '@/lib/model/schemas/object';
import type { BucketRef } from './address';
import { api } from './api';

/** Null where there is no such object or version, which is an answer and not a failure. */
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
