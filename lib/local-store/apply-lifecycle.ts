import { setTimeout } from 'node:timers/promises';
import type { Bucket } from '@/lib/local-store/disk/buckets';
import type { Store } from '@/lib/local-store/disk/store';
import type { Entry } from '@/lib/local-store/disk/versions';
import { type KeyIndex, type Page, walkKeys } from '@/lib/local-store/disk/walk-keys';
import { whyUndeletable } from '@/lib/local-store/rules/object-lock';
import type { Lifecycle } from '@/lib/model/lifecycle/configuration';
import { abortOf, dueStep, scheduleOf } from '@/lib/model/lifecycle/schedule';
import { hourMs } from '@/lib/model/time';

const lookEveryMs = 1_000;
const rowsPerCommit = 100;

/** Goes through each bucket with rules at start, on the hour, and when its rules change. */
export async function keepApplyingLifecycle(store: Store, signal: AbortSignal): Promise<void> {
  let applied = new Map<number, string>();
  while (!signal.aborted) {
    try {
      const hour = Math.floor(Date.now() / hourMs);
      const buckets = store.buckets.having('lifecycle');
      const before = applied;
      applied = new Map(buckets.map(({ id, revision }) => [id, `${hour} ${revision}`]));
      for (const bucket of buckets.filter(({ id }) => applied.get(id) !== before.get(id))) {
        await applyTo(store, bucket, signal).catch(report);
      }
    } catch (error) {
      report(error);
    }
    await setTimeout(lookEveryMs, undefined, { signal, ref: false }).catch(() => undefined);
  }
}

function report(error: unknown): void {
  console.error('The local store could not apply lifecycle rules, and tries again within the hour:', error);
}

async function applyTo(store: Store, bucket: Bucket, signal: AbortSignal): Promise<void> {
  /** Rules and rows are read in the commit that acts on them, so neither can be stale. */
  async function visit<Row extends { key: string; id: string }>(
    index: KeyIndex<Row>,
    act: (lifecycle: Lifecycle, row: Row) => void,
  ): Promise<void> {
    for (let next: Page<Row>['next'] = { key: '' }; next && !signal.aborted;) {
      const walk = { prefix: '', delimiter: '', afterKey: next.key, afterId: next.id, limit: rowsPerCommit };
      next = await store.commit((): Page<Row>['next'] => {
        const lifecycle = store.buckets.setting(bucket, 'lifecycle');
        if (!lifecycle) return undefined;
        const page: Page<Row> = walkKeys(index, walk);
        for (const row of page.rows) act(lifecycle, row);
        return page.next;
      });
    }
  }

  await visit(store.versions.history(bucket), (lifecycle, entry) => age(store, bucket, lifecycle, entry));
  await visit(store.uploads.index(bucket), (lifecycle, upload) => {
    if ((abortOf(lifecycle, upload)?.at ?? Infinity) <= Date.now()) store.uploads.remove(upload);
  });
}

function age({ versions, buckets }: Store, bucket: Bucket, lifecycle: Lifecycle, entry: Entry): void {
  const version = versions.find(bucket, entry.key, entry.id);
  if (version?.seq !== entry.seq) return;
  const now = Date.now();
  const locked = whyUndeletable(version.details, false, now) !== undefined;
  const steps = scheduleOf(lifecycle, {
    ...version,
    tags: version.details.tags,
    marker: !version.marker ? undefined : versions.hasOlder(bucket, version) ? 'covering' : 'lone',
    noncurrent: versions.noncurrency(bucket, version),
  });
  // A marker would not destroy a locked version, but it would hide what someone chose to keep.
  const step = dueStep(locked ? steps.filter(({ action }) => action === 'move') : steps, now);
  if (!step) return;
  if (step.action === 'move') return versions.move(version, step.storageClass);
  const versioning = buckets.setting(bucket, 'versioning');
  if (step.action === 'expire' && versioning)
    versions.add(bucket, version.key, 'marker', versioning === 'Enabled');
  else versions.remove(bucket, version);
}
