import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { abortMultipart, beginMultipart, storedParts } from './multipart';

/**
 * Two connections can reach one bucket by different addresses. An upload that is begun through one shows through the
 * other only then, and it makes no object. Where that cannot be tried, the safe answer is yes.
 */
export async function isSameBucket(source: Bucket, target: Bucket, key: string): Promise<boolean> {
  if (source.name !== target.name) return false;
  if (source.connection.id === target.connection.id) return true;
  const multipart = await beginMultipart(target, key, { headers: {} });
  try {
    await storedParts(source, multipart).next();
    return true;
  } catch (error) {
    return !isProblem(error, 'gone', 'invalid');
  } finally {
    await abortMultipart(target, multipart);
  }
}
