import { destinationOf } from '@/lib/model/job-scope';
import type { JobRequest } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { Side } from './steps';

export async function openBuckets(
  { connections }: Pick<Services, 'connections'>,
  request: JobRequest,
): Promise<Record<Side, Bucket>> {
  const source = await connections.bucket(request);
  const to = destinationOf(request);
  return { source, target: to ? await connections.bucket(to) : source };
}
