import { type EditStep, type Effect, hasBytesOf } from '@/lib/jobs/records/steps';
import { stampOfHead } from '@/lib/model/history/version-stamp';
import { withoutExpiry } from '@/lib/model/settings/expiry-tag';
import type { Bucket } from '@/lib/storage/connection/connection';
import { attributeDifferences, visibleAttributes } from '@/lib/storage/object/attribute-changes';
import { findState } from '@/lib/storage/read/object-state';
import { editAttributes } from '@/lib/storage/write/edit-attributes';
import { readBack } from '@/lib/storage/write/read-back';
import type { Apply } from '../batch-context';
import { eachStep } from './each-step';

/** Checks, after a crash or a lost reply, whether the object already has these attributes and the same content. */
async function editedEarlier(bucket: Bucket, step: EditStep): Promise<Effect | undefined> {
  const { key, revision, before, after } = step;
  const current = await findState(bucket, { key });
  if (!current || current.revision === revision || !hasBytesOf(step, current)) return undefined;
  const lacking = attributeDifferences(visibleAttributes(current), after);
  const rewrites = attributeDifferences(before, after).rewritten.length > 0;
  if (lacking.rewritten.length > 0 || (!rewrites && lacking.tags.length > 0)) return undefined;
  // Ceph drops the tags in such a copy, and the crash may have come before they were set again.
  const result = await readBack(
    bucket,
    key,
    { versionId: current.versionId ?? undefined },
    rewrites ? withoutExpiry({ tags: after.tags, acl: after.acl }) : { tags: after.tags },
  );
  return { revision: result.revision, made: stampOfHead(current), warning: result.warning };
}

export const applyEdits: Apply<EditStep> = (steps, bucket, { again, begin }) =>
  eachStep(bucket, steps, async (step): Promise<Effect> => {
    const earlier = again && (await editedEarlier(bucket, step));
    if (earlier) return earlier;
    begin(step);
    const { revision, versionId, warning, inPlace } = await editAttributes(
      bucket,
      step.key,
      { expect: 'revision', revision: step.revision },
      () => step.after,
    );
    return { revision, warning, written: inPlace ? undefined : (versionId ?? undefined) };
  });
