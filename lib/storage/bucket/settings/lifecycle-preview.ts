import pLimit from 'p-limit';
import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { filterOf, ruleMatches } from '@/lib/model/lifecycle/filter';
import { abortOf, dueStep, type LifecycleVersion, scheduleOf } from '@/lib/model/lifecycle/schedule';
import { isProblem, Problem } from '@/lib/model/problem';
import { keySchema, versionIdSchema } from '@/lib/model/schemas/common';
import type { LifecycleEffect, LifecyclePreview } from '@/lib/model/schemas/setting';
import type { Rule } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';
import { readTags } from '@/lib/storage/read/object-state';
import { type ListedVersion, listVersionPage } from '@/lib/storage/read/listings/version-listing';
import { listIncomplete } from '@/lib/storage/transfer/incomplete-uploads';

/** A page can end inside a history, so the cursor carries what the next entry needs to know of the one before. */
const positionSchema = z.union([
  z.object({ key: keySchema, versionId: versionIdSchema.optional(), since: z.number(), newer: z.int() }),
  z.object({ uploads: z.string().nullable() }),
]);
type Position = z.infer<typeof positionSchema>;

interface Found {
  action: LifecycleEffect['action'];
  at: number;
  bytes: number;
}

interface Stretch {
  found: Found[];
  examined: number;
  next?: Position;
}

async function withTags(
  bucket: Bucket,
  { key, versionId }: ListedVersion,
  version: LifecycleVersion,
): Promise<LifecycleVersion> {
  const tags = await readTags(bucket, key, versionId).catch((error: unknown) => {
    if (!isProblem(error, 'not-found')) throw error;
  });
  if (tags?.state === 'denied')
    throw new Problem('storage-denied', 'Storage denies reading tags, so this rule cannot be counted.');
  if (tags?.failure) throw tags.failure;
  return { ...version, tags: Object.entries(tags?.value ?? {}) };
}

async function versionStretch(
  bucket: Bucket,
  rule: Rule,
  after?: Extract<Position, { key: string }>,
): Promise<Stretch> {
  const { prefix, tags } = filterOf(rule);
  const { versions, next } = await listVersionPage(bucket, {
    prefix,
    after,
    limit: tags.length > 0 ? 250 : 1000,
  });
  let before = after;
  const described = versions.map((entry, index): [ListedVersion, LifecycleVersion] => {
    const { key, size, storageClass, kind, latest } = entry;
    const modified = Date.parse(entry.lastModified);
    const noncurrent =
      latest || before?.key !== key ? undefined : { since: before.since, newer: before.newer };
    before = { key, since: modified, newer: noncurrent ? noncurrent.newer + Number(kind === 'version') : 0 };
    const lone = latest && (index + 1 < versions.length ? versions[index + 1]?.key !== key : !next);
    return [
      entry,
      {
        key,
        size,
        storageClass,
        modified,
        noncurrent,
        marker: kind === 'marker' ? (lone ? 'lone' : 'covering') : undefined,
      },
    ];
  });
  const wantedTags = tags.map(({ Key, Value }) => [Key, Value] as const);
  const found = await pLimit(16).map(described, async ([entry, plain]): Promise<Found[]> => {
    const mayMatch = tags.length > 0 && !plain.marker && ruleMatches(rule, { ...plain, tags: wantedTags });
    const steps = scheduleOf({ Rules: [rule] }, mayMatch ? await withTags(bucket, entry, plain) : plain);
    const due = dueStep(steps, Date.now());
    const ending = steps.find(({ action }) => action !== 'move');
    const move = due && due === ending ? undefined : (due ?? steps.find(({ action }) => action === 'move'));
    const removal = plain.marker ? 'remove-marker' : 'delete-old';
    return [ending, move].flatMap((step) =>
      step
        ? { action: step.action === 'remove' ? removal : step.action, at: step.at, bytes: plain.size ?? 0 }
        : [],
    );
  });
  const uploads = rule.AbortIncompleteMultipartUpload && { uploads: null };
  return {
    found: found.flat(),
    examined: versions.length,
    next: next ? { since: 0, newer: 0, ...before, ...next } : uploads,
  };
}

async function uploadStretch(bucket: Bucket, rule: Rule, cursor?: string): Promise<Stretch> {
  const page = await listIncomplete(bucket.connection.db, bucket, {
    prefix: filterOf(rule).prefix,
    cursor,
    limit: 1000,
  });
  const found = page.entries.flatMap(({ key, startedAt, bytes }): Found[] => {
    const abort = abortOf({ Rules: [rule] }, { key, initiated: Date.parse(startedAt) });
    return abort ? [{ action: 'abort', at: abort.at, bytes: bytes ?? 0 }] : [];
  });
  return { found, examined: 0, next: page.cursor ? { uploads: page.cursor } : undefined };
}

const stretchMs = 1500;

/** Counts for a moment and then gives a cursor, so that a bucket of any size shows progress and nothing is held. */
export async function previewRule(
  bucket: Bucket,
  rule: Rule,
  cursor: string | undefined,
): Promise<LifecyclePreview> {
  const enabled: Rule = { ...rule, Status: 'Enabled' };
  const effects = new Map<Found['action'], LifecycleEffect>();
  const now = Date.now();
  let [position, examined] = [decodeCursor(cursor, positionSchema), 0];
  do {
    const stretch: Stretch = await (position && 'uploads' in position
      ? uploadStretch(bucket, enabled, position.uploads ?? undefined)
      : versionStretch(bucket, enabled, position));
    for (const { action, at, bytes } of stretch.found) {
      const effect = effects.get(action) ?? {
        action,
        now: { count: 0, bytes: 0 },
        later: { count: 0, bytes: 0 },
      };
      const amount = effect[at <= now ? 'now' : 'later'];
      amount.count++;
      amount.bytes += bytes;
      effects.set(action, effect);
    }
    examined += stretch.examined;
    position = stretch.next;
  } while (position && Date.now() - now < stretchMs);
  return { entries: [...effects.values()], examined, cursor: position ? encodeCursor(position) : null };
}
