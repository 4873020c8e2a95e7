import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import { type Capabilities, conditionalWrites, type Finding, type Probe } from '@/lib/model/schemas/probe';
import { isUnreadable } from '@/lib/model/unreadable';
import { readVersioning } from '../connection/bucket-versioning';
import type { Bucket } from '../connection/connection';
import { readProbe, saveProbe, whyProbeCannotRaise } from '../connection/probe-results';
import { describeBucket } from './buckets';
import { checkChecksum, checkCopyIsUnlocked, checkListingOrder, checkUnsignedHeaders } from './probe-checks';
import { checkCondition } from './probe-conditions';
import { Scratch } from './probe-scratch';

type Lock = Pick<BucketDetails, 'objectLock' | 'defaultRetention'>;

function whyUnprobeable({ objectLock, defaultRetention }: Lock): string | undefined {
  if (defaultRetention) return 'This bucket’s default retention would prevent deleting the test objects.';
  if (isUnreadable(objectLock))
    return 'Storage does not report whether this bucket has a default retention, which would prevent deleting the test objects.';
  return undefined;
}

async function runChecks(
  scratch: Scratch,
  { objectLock }: Lock,
  versioned: boolean,
): Promise<Probe['findings']> {
  // Keys that may write but not delete then leave one object behind, and not dozens.
  await scratch.put('first');
  await scratch.clear();
  const findings: Record<string, Finding> = {};
  for (const write of conditionalWrites) findings[write] = await checkCondition(scratch, write);
  findings['unsigned-headers'] = await checkUnsignedHeaders(scratch);
  findings['copy-sheds-lock'] =
    objectLock === 'enabled'
      ? await checkCopyIsUnlocked(scratch)
      : { outcome: 'untested', detail: 'This bucket has no object lock.' };
  findings.checksum = await checkChecksum(scratch);
  findings['listing-order'] = versioned
    ? await checkListingOrder(scratch)
    : { outcome: 'untested', detail: 'Versioning is not on in this bucket.' };
  return findings as Probe['findings'];
}

/** Finds what this bucket enforces by trying it on scratch keys, and removes them whatever happens. */
export function probeBucket(bucket: Bucket): Promise<void> {
  const { leases, endpoint } = bucket.connection;
  return leases.hold(['bucket', endpoint, bucket.name], async () => {
    const { versioning, ...lock } = await describeBucket(bucket);
    refuseIf('conflict', whyUnprobeable(lock));
    const scratch = new Scratch(bucket, versioning !== 'off' && versioning !== 'unsupported');
    const findings = await runChecks(scratch, lock, versioning === 'enabled')
      .catch((error: unknown) => {
        throw isProblem(error)
          ? new Problem(error.code, `The probe did not finish. ${error.message}`, error.storage)
          : error;
      })
      .finally(() => scratch.clear());
    if ((await readVersioning(bucket)) !== versioning)
      throw new Problem('conflict', 'Versioning changed during the test. Run it again.');
    await saveProbe(bucket, { time: new Date().toISOString(), versioning, findings });
  });
}

export async function describeCapabilities(bucket: Bucket): Promise<Capabilities> {
  const [{ versioning, guard, ...lock }, probe] = await Promise.all([
    describeBucket(bucket),
    readProbe(bucket),
  ]);
  const { enforces, refusesUnsignedHeaders, copyIsUnlocked } = bucket.traits;
  return {
    versioning,
    guard,
    providerLabel: bucket.connection.provider.label,
    reliesOn: [
      ...enforces,
      ...(refusesUnsignedHeaders ? (['unsigned-headers'] as const) : []),
      ...(copyIsUnlocked ? (['copy-sheds-lock'] as const) : []),
    ],
    probe: probe ?? null,
    caveat: probe && whyProbeCannotRaise(probe, versioning),
    blockedBy: whyUnprobeable(lock),
  };
}
