import type { Database } from '@/lib/db/database';
import { count } from '@/lib/model/count';
import { csvOf } from '@/lib/model/csv';
import { hasOwnId } from '@/lib/model/history/version-stamp';
import { destinationOf } from '@/lib/model/job-scope';
import { maxSingleRequestBytes } from '@/lib/model/objects/parts';
import { Problem } from '@/lib/model/problem';
import type { Job, ManifestSummary } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import { isVersioned } from '@/lib/storage/connection/bucket-versioning';
import { openBuckets } from '../records/job-buckets';
import { itemsOf } from '../records/job-items';
import type { CopyStep } from '../records/steps';

type Source = CopyStep['from'] & { bucket: string };

/** Batch Operations copies with single requests, which take at most 5 GB. */
const isOversized = ({ version }: Source): boolean => version.size > maxSingleRequestBytes;

/** The sources of the copies that are still to be made, a page at a time. */
async function* sourcesOf(db: Database, { id, request }: Job): AsyncGenerator<Source[]> {
  const names = { source: request.bucket, target: (destinationOf(request) ?? request).bucket };
  for await (const items of itemsOf(db, id, { state: 'planned' }))
    yield items.flatMap(({ steps: [step] }) =>
      step?.do === 'copy' ? [{ ...step.from, bucket: names[step.from.in] }] : [],
    );
}

/** Counts what the manifest lists and what it leaves out. It refuses a job whose manifest could copy other content. */
export async function summariseManifest(
  services: Pick<Services, 'db' | 'connections'>,
  job: Job,
): Promise<ManifestSummary> {
  if (!['restore', 'copy'].includes(job.kind) || !['planned', 'paused'].includes(job.state))
    throw new Problem('conflict', 'Only a restore or a copy that is planned, or paused, has a manifest.');
  // The id "null" names fixed content only while versioning is enabled. Otherwise the next write takes that id.
  const nullIsFixed = await isVersioned((await openBuckets(services, job.request)).source);
  const summary = { listed: 0, oversized: 0 };
  let withoutId = 0;
  for await (const sources of sourcesOf(services.db, job)) {
    for (const source of sources) {
      summary[isOversized(source) ? 'oversized' : 'listed']++;
      if (!hasOwnId(source.version) && !(nullIsFixed && source.version.versionId === 'null')) withoutId++;
    }
  }
  if (withoutId === 0) return summary;
  throw new Problem(
    'conflict',
    `No manifest was made, because this plan has ${count(withoutId, 'object')} without a version id. Batch Operations would copy whatever is current when it runs. Turn on versioning and plan again, or run the job in Strata.`,
  );
}

/** The format of S3 Batch Operations: bucket, URL-encoded key and version id, with no header. */
export async function* batchManifest(db: Database, job: Job): AsyncGenerator<string> {
  for await (const sources of sourcesOf(db, job)) {
    yield sources
      .filter((source) => !isOversized(source))
      .map(
        ({ bucket, key, version }) =>
          `${bucket},${encodeURIComponent(key).replaceAll('%2F', '/')},${version.versionId}\n`,
      )
      .join('');
  }
}

/** The objects that the manifest leaves out, as CSV for people to read. */
export function oversizedList(db: Database, job: Job): AsyncGenerator<string> {
  return csvOf(['bucket', 'key', 'versionId', 'size'], sourcesOf(db, job), (sources) =>
    sources
      .filter(isOversized)
      .map(({ bucket, key, version }) => [bucket, key, version.versionId, version.size]),
  );
}
