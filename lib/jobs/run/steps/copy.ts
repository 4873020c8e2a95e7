import type { CopyStep, Effect } from '@/lib/jobs/records/steps';
import {
  hasOwnId,
  isSameVersion,
  stampOf,
  stampOfHead,
  type VersionStamp,
  whyNotAsPlanned,
} from '@/lib/model/history/version-stamp';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import { expiryTag, withoutExpiry } from '@/lib/model/settings/expiry-tag';
import type { Bucket } from '@/lib/storage/connection/connection';
import { noteOnClass, whyNeedsArchiveRestore } from '@/lib/storage/object/archive-restore';
import { aclOfReplaced, aclOfVersion } from '@/lib/storage/object/inherited-acl';
import { type Acl, putAcl } from '@/lib/storage/object/object-acl';
import { ensureLock } from '@/lib/storage/object/protection';
import { currentStamp, currentStamps } from '@/lib/storage/read/current-stamps';
import { findHead, findState, type ObjectHead, readState, readTags } from '@/lib/storage/read/object-state';
import { recordRestores } from '@/lib/storage/read/restored-versions';
import { isSameContent } from '@/lib/storage/read/same-content';
import { copyInOneRequest, copyObject } from '@/lib/storage/write/copy-object';
import { guardedBatch, type PlannedWrite } from '@/lib/storage/write/guarded-batch';
import { readBack } from '@/lib/storage/write/read-back';
import type { Apply, Applying } from '../applying';
import { InDoubt } from '../row-outcome';
import { asError, eachStep } from './each-step';

function sourceRef({ from, ofCurrent }: CopyStep): { key: string; versionId?: string } {
  const named = hasOwnId(from.version) || (!ofCurrent && from.version.versionId !== null);
  return { key: from.key, versionId: named ? (from.version.versionId ?? undefined) : undefined };
}

async function sourceOf(step: CopyStep, { buckets }: Applying): Promise<ObjectHead> {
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
async function aclFor(step: CopyStep, { buckets }: Applying, made?: VersionStamp): Promise<Acl | undefined> {
  const { acl, key, expects, from } = step;
  if (acl === 'source')
    return aclOfVersion(buckets[from.in], { key: from.key, versionId: sourceRef(step).versionId ?? null });
  return acl && aclOfReplaced(buckets[step.in], key, expects, made?.versionId ?? undefined);
}

const joined = (...sentences: (string | undefined)[]): string | undefined =>
  sentences.filter(Boolean).join(' ') || undefined;

/** After a crash or a lost reply: is what lies there now this very copy? */
async function madeEarlier(
  step: CopyStep,
  bucket: Bucket,
  current: VersionStamp | null,
  applying: Applying,
): Promise<Effect | undefined> {
  if (!current || isSameVersion(step.expects, current)) return undefined;
  const from = applying.buckets[step.from.in];
  const source = await findState(from, sourceRef(step));
  if (!source || !isSameVersion(step.from.version, stampOfHead(source))) return undefined;
  if (!(await isSameContent([from, source], [bucket, { key: step.key, ...current }]))) return undefined;
  // The crash may have come before the tags were checked and the ACL was set.
  const { warning } = await readBack(
    bucket,
    step.key,
    { versionId: current.versionId ?? undefined },
    withoutExpiry({ tags: source.tags.value, acl: await aclFor(step, applying, current) }),
  );
  return { made: current, warning: joined(warning, noteOnClass(source.head.StorageClass)) };
}

/** A plain copy would take the expiry tag along. */
async function expires(bucket: Bucket, { key, versionId, head }: ObjectHead): Promise<boolean> {
  if (!head.TagCount && bucket.connection.provider.countsTags) return false;
  return (await readTags(bucket, key, versionId)).value?.[expiryTag] !== undefined;
}

/** In parts or through the console, each under the guard for a single write. */
async function copyAlone(
  step: CopyStep,
  to: Bucket,
  { buckets, begin }: Applying,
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
    { from, source, to, key, acl },
    current ? { expect: 'revision', revision: current.revision } : { expect: 'absent' },
  );
  const made = await findHead(to, {
    key,
    versionId: hasOwnId({ versionId }) ? (versionId ?? undefined) : undefined,
  });
  return { made: made && stampOfHead(made), warning };
}

export const applyCopies: Apply<CopyStep> = async (steps, bucket, applying) => {
  const { db, buckets } = applying;
  const sourcesNow = await currentStamps(
    buckets[steps[0]?.from.in ?? 'source'],
    steps.flatMap(({ from, ofCurrent }) => (ofCurrent ? [from.key] : [])),
  );
  const targetsNow = applying.again
    ? await currentStamps(
        bucket,
        steps.map(({ key }) => key),
      )
    : undefined;

  const writes: (PlannedWrite & { step: CopyStep; acl?: Acl; note?: string })[] = [];
  const started = await eachStep(bucket, steps, async (step): Promise<Effect | undefined> => {
    const earlier =
      targetsNow && (await madeEarlier(step, bucket, targetsNow.get(step.key) ?? null, applying));
    if (earlier) return earlier;
    if (step.ofCurrent)
      refuseIf('stale', whyNotAsPlanned(step.from.version, sourcesNow.get(step.from.key) ?? null));
    const source = await sourceOf(step, applying);
    refuseIf('stale', whyNeedsArchiveRestore(source));
    const write = copyInOneRequest({ from: buckets[step.from.in], source, to: bucket, key: step.key });
    const acl = await aclFor(step, applying).catch(staleIfGone);
    if (!write || (await expires(buckets[step.from.in], source)))
      return copyAlone(step, bucket, applying, acl);
    writes.push({ ...write, expects: step.expects, step, acl, note: noteOnClass(source.head.StorageClass) });
    return undefined;
  });

  const outcomes = new Map(
    [...started].filter((pair): pair is [CopyStep, Effect | Error] => pair[1] !== undefined),
  );
  const written = await guardedBatch(bucket, writes, {
    findEntries: true,
    alsoHold: applying.alsoHold,
  }).catch((error: unknown) => new Map(writes.map((write) => [write, asError(error)])));
  await eachStep(bucket, [...written], async ([{ step, acl, note }, outcome]) => {
    if (outcome instanceof Error) return outcomes.set(step, outcome);
    const { key } = step;
    const made = outcome.entry ? stampOf(outcome.entry) : await currentStamp(bucket, key).catch(() => null);
    const versionId = outcome.versionId ?? made?.versionId ?? null;
    const failure = acl && (await putAcl(bucket, { key, versionId }, acl).then(() => undefined, asError));
    // The next try finds the copy, and sets its ACL.
    if (isProblem(failure, 'storage-failed')) return outcomes.set(step, failure);
    const notPublic = failure && `Its ACL could not be kept, so it is now private. ${failure.message}`;
    return outcomes.set(step, { made: made ?? undefined, warning: joined(outcome.warning, notPublic, note) });
  });

  // A row that fails here finds its copy when it is tried again, and only locks it.
  await eachStep(bucket, [...outcomes], async ([step, outcome]) => {
    if (!step.lock || outcome instanceof Error) return;
    const failure = outcome.made
      ? await ensureLock(bucket, { key: step.key, ...outcome.made }, step.lock).then(() => undefined, asError)
      : new Error('Its version could not be read.');
    const code = isProblem(failure, 'storage-denied', 'locked', 'invalid') ? 'conflict' : 'storage-failed';
    if (failure)
      outcomes.set(step, new InDoubt(code, `The copy was made, but is not locked. ${failure.message}`));
  });

  const restores = [...outcomes].flatMap(([{ key, from, in: side }, outcome]) =>
    from.in === side && from.key === key && !(outcome instanceof Error) && outcome.made
      ? [{ key, source: from.version, made: outcome.made }]
      : [],
  );
  await recordRestores(db, bucket, restores);
  return outcomes;
};
