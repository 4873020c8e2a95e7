import type { BucketRef } from '@/lib/client/address';
import { apiUrl } from '@/lib/client/api';
import type { ObjectRef } from '@/lib/model/schemas/object';

export function downloadUrl(
  params: BucketRef,
  { key, versionId, raw }: ObjectRef & { raw?: 'true' },
  unlock?: string,
): string {
  return apiUrl('GET /connections/{connection}/buckets/{bucket}/content', {
    params,
    query: { key, versionId, download: 'true', raw, unlock },
  });
}

/**
 * Lets the browser stream a download. With the `download` attribute, an error reply fails the download and never
 * replaces the page.
 */
export function startDownload(url: string): void {
  Object.assign(document.createElement('a'), { href: url, download: '' }).click();
}
