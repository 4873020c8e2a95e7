import { type Effect, hasLock, type LockStep } from '@/lib/jobs/records/steps';
import { isSameVersion, stampOfHead } from '@/lib/model/history/version-stamp';
import { activeRetention } from '@/lib/model/objects/lock';
import { Problem } from '@/lib/model/problem';
import { withKeyLeases } from '@/lib/storage/object/key-leases';
import { ensureLock, readProtection } from '@/lib/storage/object/protection';
import { findHead } from '@/lib/storage/read/object-state';
import type { Apply } from '../batch-context';
import { eachStep } from './each-step';

export const applyLocks: Apply<LockStep> = (steps, bucket, { again, begin }) =>
  withKeyLeases(bucket, [...new Set(steps.map(({ key }) => key))], () =>
    eachStep(bucket, steps, async (step): Promise<Effect> => {
      const { key, version, before, after } = step;
      // After a crash, even a stopped job must look whether the lock was set.
      if (!again) begin(step);
      const head = await findHead(bucket, { key, versionId: version.versionId ?? undefined });
      if (!head || !isSameVersion(version, stampOfHead(head)))
        throw new Problem('stale', 'This version was removed after the plan was made.');
      const found = await readProtection(bucket, head);
      if (again && hasLock(found, after)) return {};
      begin(step);
      // This includes a change to the wanted lock: this job did not make it, so its undo must not remove it.
      if (!hasLock(found, before))
        throw new Problem(
          'stale',
          'Someone changed its protection after the plan was made, so it was left as it is.',
        );
      const retention = after.retention && (activeRetention(after.retention, new Date()) ?? null);
      await ensureLock(bucket, head, { ...after, retention });
      return {};
    }),
  );
