import { isLoopback, looksInternal, reachableFrom } from '@/lib/model/addresses';
import { acceptsUploadsFrom } from '@/lib/storage/bucket/cors';
import type { Bucket, Connection } from '@/lib/storage/connection/connection';

export function callerReaches(bucket: Bucket, baseUrl: string): boolean {
  return reachableFrom(baseUrl, bucket.connection.publicEndpoint);
}

/** Whether one of the console's pages can send bytes straight to this bucket. */
export async function pageReaches(bucket: Bucket, baseUrl: string): Promise<boolean> {
  return callerReaches(bucket, baseUrl) && acceptsUploadsFrom(bucket, new URL(baseUrl).origin);
}

const open = new WeakMap<Connection, { where: string; until: number }>();
const rememberMs = 30_000;

/** For the parts of one upload, which would each ask again. If the rule goes meanwhile, the page turns to the relay itself. */
export async function pageStillReaches(bucket: Bucket, baseUrl: string): Promise<boolean> {
  const where = `${baseUrl} ${bucket.name}`;
  const last = open.get(bucket.connection);
  if (last?.where === where && last.until > Date.now()) return true;
  const reaches = await pageReaches(bucket, baseUrl);
  if (reaches) open.set(bucket.connection, { where, until: Date.now() + rememberMs });
  return reaches;
}

/** A stranger is sent to storage only at an address that was declared public, or looks it. */
export function outsiderReaches(bucket: Bucket, baseUrl: string): boolean {
  const { publicEndpoint, settings } = bucket.connection;
  const known =
    settings.publicEndpoint !== undefined ||
    !looksInternal(publicEndpoint) ||
    isLoopback(new URL(baseUrl).hostname);
  return known && callerReaches(bucket, baseUrl);
}
