import { isLoopback, looksInternal, reachableFrom } from '@/lib/model/connections/host-reachability';
import { corsForUploads } from '@/lib/storage/bucket/cors';
import type { Bucket, Connection } from '@/lib/storage/connection/connection';

export function callerReaches(bucket: Bucket, baseUrl: string): boolean {
  return reachableFrom(baseUrl, bucket.connection.publicEndpoint);
}

/** Whether one of the console's pages can send bytes straight to this bucket. */
export async function pageReaches(bucket: Bucket, baseUrl: string): Promise<boolean> {
  return (
    callerReaches(bucket, baseUrl) && (await corsForUploads(bucket, new URL(baseUrl).origin)) === 'allowed'
  );
}

const open = new WeakMap<Connection, { where: string; until: number }>();
const rememberMs = 30_000;

/**
 * A cached answer for the parts of one upload. If the CORS rule is removed meanwhile, the page falls back to the
 * relay.
 */
export async function pageStillReaches(bucket: Bucket, baseUrl: string): Promise<boolean> {
  const where = `${baseUrl} ${bucket.name}`;
  const last = open.get(bucket.connection);
  if (last?.where === where && last.until > Date.now()) return true;
  const reaches = await pageReaches(bucket, baseUrl);
  if (reaches) open.set(bucket.connection, { where, until: Date.now() + rememberMs });
  return reaches;
}

/** A share visitor is redirected to storage only if its address was declared public or looks public. */
export function outsiderReaches(bucket: Bucket, baseUrl: string): boolean {
  const { publicEndpoint, settings } = bucket.connection;
  const known =
    settings.publicEndpoint !== undefined ||
    !looksInternal(publicEndpoint) ||
    isLoopback(new URL(baseUrl).hostname);
  return known && callerReaches(bucket, baseUrl);
}
