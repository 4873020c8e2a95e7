import { isDeepStrictEqual } from 'node:util';
import type { Database } from '@/lib/db/database';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import {
  conditionalWrites,
  type Finding,
  type Probe,
  type ProbeCheck,
  probeChecks,
} from '@/lib/model/schemas/probe';
import { isUnreadable } from '@/lib/model/unreadable';
import { type BucketClient, readVersioning } from './bucket-versioning';
import type { Provider, Traits } from './presets/providers';

interface ProbedBucket extends BucketClient {
  connection: { db: Database; id: string; endpoint: string; provider: Provider };
}

export async function readProbe({
  name,
  connection: { db, id, endpoint },
}: ProbedBucket): Promise<Probe | undefined> {
  const row = await db
    .selectFrom('bucket_probes')
    .select('result')
    .where((probe) => probe.and({ connection: id, bucket: name, endpoint }))
    .executeTakeFirst();
  if (!row) return undefined;
  const probe = JSON.parse(row.result) as Omit<Probe, 'findings'> & { findings: Partial<Probe['findings']> };
  const untested: Finding = {
    outcome: 'untested',
    detail: 'The last test did not include this check. Run the test again.',
  };
  const findings = Object.fromEntries(probeChecks.map((check) => [check, probe.findings[check] ?? untested]));
  return { ...probe, findings: findings as Probe['findings'] };
}

export async function saveProbe(
  { name, connection: { db, id, endpoint } }: ProbedBucket,
  probe: Probe,
): Promise<void> {
  const values = { endpoint, result: JSON.stringify(probe) };
  await db
    .insertInto('bucket_probes')
    .values({ connection: id, bucket: name, ...values })
    .onConflict((clash) => clash.columns(['connection', 'bucket']).doUpdateSet(values))
    .execute();
}

export async function forgetProbes(db: Database, of: { connection: string; bucket?: string }): Promise<void> {
  await db
    .deleteFrom('bucket_probes')
    .where((probe) => probe.and(of))
    .execute();
}

/** Ceph enforces a condition in one versioning state and ignores it in another. */
export function whyProbeCannotRaise(
  probe: Probe,
  versioning: BucketDetails['versioning'],
): string | undefined {
  if (probe.versioning !== versioning)
    return 'Versioning has changed since this test, and servers behave differently in each state. Run the test again.';
  if (isUnreadable(versioning))
    return 'Storage will not say whether this bucket is versioned, so a change that matters would go unseen.';
  if (versioning === 'suspended')
    return 'With versioning suspended, scratch keys cannot show how objects with older versions are treated.';
  return undefined;
}

/** A failed check always overrides the provider's preset. A passed check adds to the preset only if `raise` is set. */
function combine(preset: Traits, { findings }: Probe, raise: boolean): Traits {
  const holds = (check: ProbeCheck, assumed: boolean): boolean => {
    const { outcome } = findings[check];
    return outcome === 'untested' ? assumed : outcome === 'enforced' && (assumed || raise);
  };
  return {
    enforces: conditionalWrites.filter((write) => holds(write, preset.enforces.includes(write))),
    refusesUnsignedHeaders: holds('unsigned-headers', preset.refusesUnsignedHeaders),
    // The bucket test checks whether a copy inherits a legal hold. It does not test retention, which it could not
    // remove again.
    copyIsUnlocked: preset.copyIsUnlocked && holds('copy-sheds-lock', true),
    encodesMarkers: preset.encodesMarkers,
    listsNewestFirst: preset.listsNewestFirst && findings['listing-order'].outcome !== 'ignored',
  };
}

export async function probedTraits(bucket: ProbedBucket): Promise<Traits> {
  const preset = bucket.connection.provider;
  const probe = await readProbe(bucket);
  if (!probe) return preset;
  const [raised, lowered] = [combine(preset, probe, true), combine(preset, probe, false)];
  if (isDeepStrictEqual(raised, lowered)) return lowered;
  // Anyone with keys can change versioning at any time, so it is asked each time that it decides something.
  const versioning = await readVersioning(bucket).catch(() => 'denied' as const);
  return whyProbeCannotRaise(probe, versioning) ? lowered : raised;
}
