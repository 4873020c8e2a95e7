import type { CopyStep, Effect } from '@/lib/jobs/records/steps';
import {
  hasOwnId,
  isSameVersion,
  stampOfHead,
  type VersionStamp,
  whyNotAsPlanned,
} from '@/lib/model/history/version-stamp';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import { expiryTag, withoutExpiry } from '@/lib/model/settings/expiry-tag';
import type { Bucket } from '@/lib/storage/connection/connection';
import { noteOnClass, whyNeedsArchiveRestore } from '@/lib/storage/object/archive-restore';
import { aclOfReplaced, aclOfVersion } from '@/lib/storage/object/inherited-acl';
import type { Acl } from '@/lib/storage/object/object-acl';
import { currentStamps } from '@/lib/storage/read/current-stamps';
import { findHead, findState, hasTag, type ObjectHead, readState } from '@/lib/storage/read/object-state';
import { isSameContent } from '@/lib/storage/read/same-content';
import { copyInOneRequest, copyObject } from '@/lib/storage/write/copy-object';
import type { PlannedWrite } from '@/lib/storage/write/guarded-batch';
import { readBack } from '@/lib/storage/write/read-back';
import type { BatchContext } from '../batch-context';
import { eachStep } from './each-step';

function sourceRef({ from, ofCurrent }: CopyStep): { key: string; versionId?: string } {
  const named = hasOwnId(from.version) || (!ofCurrent && from.version.versionId !== null);
  return { key: from.key, versionId: named ? (from.version.versionId ?? undefined) : undefined };
}

async function sourceOf(step: CopyStep, { buckets }: BatchContext): Promise<ObjectHead> {
  const head = await findHead(buckets[step.from.in], sourceRef(step));
  if (!head || !isSameVersion(step.from.version, stampOfHead(head)))
    throw new Problem('stale', 'The version to copy is gone, or was replaced, since the plan was made.');
  return head;
}

function staleIfGone(error: unknown): never {
  throw isProblem(error, 'not-found')
    ? new Problem('stale', 'A version that this row needs was removed after the plan was made.')
    : error;
}

/** `made` is the copy, where that has been written already. */
async function aclFor(
  step: CopyStep,
  { buckets }: BatchContext,
  made?: VersionStamp,
): Promise<Acl | undefined> {
  const { acl, key, expects, from } = step;
  if (acl === 'source')
    return aclOfVersion(buckets[from.in], { key: from.key, versionId: sourceRef(step).versionId ?? null });
  return acl && aclOfReplaced(buckets[step.in], key, expects, made?.versionId ?? undefined);
}

export const joined = (...sentences: (string | undefined)[]): string | undefined =>
  sentences.filter(Boolean).join(' ') || undefined;

/** Checks, after a crash or a lost reply, whether the object at the destination is this copy. */
async function madeEarlier(
  step: CopyStep,
  bucket: Bucket,
  current: VersionStamp | null,
  context: BatchContext,
): Promise<Effect | undefined> {
  if (!current || isSameVersion(step.expects, current)) return undefined;
  const from = context.buckets[step.from.in];
  const source = await findState(from, sourceRef(step));
  if (!source || !isSameVersion(step.from.version, stampOfHead(source))) return undefined;
  if (!(await isSameContent([from, source], [bucket, { key: step.key, ...current }]))) return undefined;
  // The crash may have come before the tags were checked and the ACL was set.
  const { warning } = await readBack(
    bucket,
    step.key,
    { versionId: current.versionId ?? undefined },
    withoutExpiry({ tags: source.tags.value, acl: await aclFor(step, context, current) }),
  );
  return { made: current, warning: joined(warning, noteOnClass(source.storageClass)) };
}

/** Copies in parts or through the console, under the guarded write for a single object. */
async function copyAlone(
  step: CopyStep,
  to: Bucket,
  { buckets, begin }: BatchContext,
  acl?: Acl,
): Promise<Effect> {
  begin(step);
  const { key, expects } = step;
  const from = buckets[step.from.in];
  const [source, current] = await Promise.all([readState(from, sourceRef(step)), findState(to, { key })]);
  refuseIf(
    'stale',
    whyNotAsPlanned(step.from.version, stampOfHead(source)) ??
      whyNotAsPlanned(expects, current ? stampOfHead(current) : null),
  );
  const { versionId, warning } = await copyObject(
    { from, source, to, key, acl, keepEncryption: step.keepEncryption },
    current ? { expect: 'revision', revision: current.revision } : { expect: 'absent' },
  );
  const made = await findHead(to, {
    key,
    versionId: hasOwnId({ versionId }) ? (versionId ?? undefined) : undefined,
  });
  return { made: made && stampOfHead(made), warning };
}

/** A copy that one request can make, ready to be sent with the others of its batch. */
export interface ReadyCopy extends PlannedWrite {
  step: CopyStep;
  acl?: Acl;
  note?: string;
}

/** Checks a step's source. Returns its effect where it was made earlier, or had to be made alone. */
async function prepareCopy(
  step: CopyStep,
  bucket: Bucket,
  now: { source: VersionStamp | null; target: VersionStamp | null },
  context: BatchContext,
): Promise<ReadyCopy | Effect> {
  const earlier = context.again && (await madeEarlier(step, bucket, now.target, context));
  if (earlier) return earlier;
  if (step.ofCurrent) refuseIf('stale', whyNotAsPlanned(step.from.version, now.source));
  const from = context.buckets[step.from.in];
  const source = await sourceOf(step, context);
  refuseIf('stale', whyNeedsArchiveRestore(source));
  const write = copyInOneRequest({
    from,
    source,
    to: bucket,
    key: step.key,
    keepEncryption: step.keepEncryption,
  });
  const acl = await aclFor(step, context).catch(staleIfGone);
  // A plain copy would take the expiry tag along.
  if (!write || (await hasTag(from, source, expiryTag))) return copyAlone(step, bucket, context, acl);
  return { ...write, expects: step.expects, step, acl, note: noteOnClass(source.storageClass) };
}

export async function prepareCopies(
  steps: CopyStep[],
  bucket: Bucket,
  context: BatchContext,
): Promise<Map<CopyStep, ReadyCopy | Effect | Error>> {
  const sourceKeys = steps.flatMap(({ from, ofCurrent }) => (ofCurrent ? [from.key] : []));
  const sources = await currentStamps(context.buckets[steps[0]?.from.in ?? 'source'], sourceKeys);
  const targets = await currentStamps(bucket, context.again ? steps.map(({ key }) => key) : []);
  return eachStep(bucket, steps, (step) => {
    const now = { source: sources.get(step.from.key) ?? null, target: targets.get(step.key) ?? null };
    return prepareCopy(step, bucket, now, context);
  });
}
