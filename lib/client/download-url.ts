import type { ObjectRef } from '@/lib/model/schemas/object';
import type { BucketRef } from './address';
import { apiUrl } from './api';

export function downloadUrl(params: BucketRef, { key, versionId }: ObjectRef, unlock?: string): string {
  return apiUrl('GET /connections/{connection}/buckets/{bucket}/content', {
    params,
    query: { key, versionId, download: 'true', unlock },
  });
}
