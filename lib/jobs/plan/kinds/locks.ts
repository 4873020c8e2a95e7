import pLimit from 'p-limit';
import { hasLock, type LockStep } from '@/lib/jobs/records/steps';
import { count } from '@/lib/model/count';
import { stampOf, type VersionStamp } from '@/lib/model/history/version-stamp';
import { retentionOf } from '@/lib/model/job-scope';
import { activeRetention, exactUtc, whyEventHeld, whyRetentionFixed } from '@/lib/model/objects/lock';
import { caught } from '@/lib/model/problem';
import type { JobAction, JobRequest, RequestOf } from '@/lib/model/schemas/job';
import { spanInWords } from '@/lib/model/time-span';
import type { Bucket } from '@/lib/storage/connection/connection';
import { inWholeSeconds, type Lock, readProtection } from '@/lib/storage/object/protection';
import { checkLock } from '@/lib/storage/transfer/upload-options';
import { inGroups } from '../in-groups';
import type { PlannedKind } from '../planner-types';
import { missingRow, type Planning, type PlanRow } from '../planning';
import { selectedHistories } from '../selected-histories';

type LockRequest = RequestOf<'retention' | 'legal-hold'>;

/** The step from one lock to another, which bypasses governance only where it has to. */
export function lockStep(key: string, version: VersionStamp, before: Lock, after: Lock): LockStep {
  const bypassGovernance =
    after.retention !== undefined &&
    whyRetentionFixed(before.retention ?? null, after.retention, new Date()) !== undefined;
  return { do: 'lock', in: 'source', key, version, before, after: { ...after, bypassGovernance } };
}

export function lockAction({ legalHold, bypassGovernance }: Lock): JobAction {
  if (legalHold !== undefined) return legalHold ? 'hold' : 'lift';
  return bypassGovernance ? 'shorten' : 'retain';
}

async function rowFor(
  request: LockRequest,
  after: Lock,
  bucket: Bucket,
  key: string,
  version: VersionStamp,
): Promise<PlanRow> {
  const { versionId, size, lastModified } = version;
  const row = { key, versionId, action: lockAction(after), size, lastModified, steps: [] };
  const found = await readProtection(bucket, row).catch(caught);
  if (found instanceof Error) return { ...row, reason: found.message };
  if (found.states[after.retention ? 'retention' : 'legalHold'] === 'denied')
    return { ...row, reason: 'Storage denied access to this version’s retention and legal hold.' };
  const code = found.codes[after.retention ? 'retention' : 'legalHold'];
  if (code) return { ...row, reason: `Its protection is unknown, because storage answered with ${code}.` };
  if (hasLock(found, after)) {
    const state = after.retention
      ? 'has this retention'
      : after.legalHold
        ? 'is under legal hold'
        : 'has no legal hold';
    return { ...row, reason: `It ${state} already.` };
  }
  const now = new Date();
  const running = activeRetention(found.retention, now) ?? null;
  const fixed =
    request.kind === 'retention' &&
    (whyEventHeld(found) ?? whyRetentionFixed(running, request, now, request.bypassGovernance));
  if (fixed) return { ...row, reason: fixed };
  const step = lockStep(
    key,
    version,
    after.retention ? { retention: running } : { legalHold: !after.legalHold },
    after,
  );
  const reason =
    after.retention && running
      ? `Was ${running.mode.toLowerCase()} until ${exactUtc(running.until)}.`
      : undefined;
  return { ...row, action: lockAction(step.after), reason, steps: [step] };
}

async function planLocks(request: LockRequest, { buckets: { source }, add, note }: Planning): Promise<void> {
  const retention = retentionOf(request);
  const after: Lock = retention
    ? { retention: inWholeSeconds(retention) }
    : { legalHold: 'on' in request && request.on };
  note('Retention and legal holds apply to single versions, so versions written later are not protected.');
  if (retention?.mode === 'GOVERNANCE')
    note('Only an admin can undo this, because that bypasses governance.');
  const limit = pLimit(12);
  const versions = inGroups<{ key: string; version: VersionStamp }>(200, async (group) =>
    add(await limit.map(group, ({ key, version }) => rowFor(request, after, source, key, version))),
  );
  const named = new Set(request.keys);
  let deletedFiles = 0;
  await selectedHistories(source, request, async ({ key, history }) => {
    let [deleted, found] = [false, false];
    for await (const entry of history) {
      deleted ||= !found && entry.kind === 'marker';
      // A deleted file has no current version, so naming it means all of its versions.
      const everyVersion = request.allVersions || (deleted && named.has(key));
      if (entry.kind === 'marker') continue;
      found = true;
      if (everyVersion || !deleted) await versions.add({ key, version: stampOf(entry) });
      else deletedFiles++;
      if (!everyVersion) break;
    }
    if (!found && named.has(key))
      await add([{ ...missingRow(key, lockAction(after)), reason: 'No version of this object exists.' }]);
  });
  await versions.finish();
  if (deletedFiles > 0)
    note(
      `This leaves out ${count(deletedFiles, 'deleted file')}. To cover deleted files, plan again with “Include old versions”.`,
    );
}

/** For any request that sets retention. */
export function whyComplianceIsFinal(request: JobRequest): string | undefined {
  const { mode, until = '' } = retentionOf(request) ?? {};
  return mode === 'COMPLIANCE'
    ? `Nobody can delete these versions until ${exactUtc(until)}, ${spanInWords(new Date(), until)} from now, and nobody can shorten that period.`
    : undefined;
}

export const lockKind: PlannedKind<LockRequest> = {
  needs: (request) =>
    request.kind === 'retention' && request.bypassGovernance
      ? ['object:protect', 'governance:bypass']
      : ['object:protect'],
  check: (request, { source }) =>
    checkLock(source, { retention: retentionOf(request), legalHold: request.kind === 'legal-hold' }),
  plan: planLocks,
  whyIrreversible: whyComplianceIsFinal,
};
