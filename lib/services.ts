import type { Workplace } from '@/lib/jobs/records/job-buckets';
import type { Runner } from '@/lib/jobs/run/runner';
import type { Strangers } from '@/lib/auth/anonymous-failure-limit';

/** Everything that lives as long as the process. The command builds it once and every route is handed it. */
export interface Runtime extends Workplace {
  jobs: Runner;
  strangers: Strangers;
  version: string;
  /** `STRATA_URL`, without a trailing slash. Where it is unset, links use the address that the request came to. */
  publicUrl?: string;
  /** How other clients reach the local store, if this process runs one. */
  localStore?: { endpoint: string; region: string; accessKeyId: string; secretAccessKey: string };
}
