import { reachableFrom } from '@/lib/model/addresses';
import type { Bucket } from '@/lib/storage/connection';
import { acceptsUploadsFrom } from '@/lib/storage/cors';

export function callerReaches(bucket: Bucket, baseUrl: string): boolean {
  return reachableFrom(baseUrl, bucket.connection.publicEndpoint);
}

/** Whether one of the console's pages can send bytes straight to this bucket. */
export async function pageReaches(bucket: Bucket, baseUrl: string): Promise<boolean> {
  return callerReaches(bucket, baseUrl) && acceptsUploadsFrom(bucket, new URL(baseUrl).origin);
}
