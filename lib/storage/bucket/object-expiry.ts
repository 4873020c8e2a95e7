import type { Condition } from '@/lib/model/condition';
import { Problem } from '@/lib/model/problem';
import { ruleDifferences } from '@/lib/model/settings/compare';
import { daysUntil } from '@/lib/model/settings/expiry-date';
import { expiryRule, expiryTag } from '@/lib/model/settings/expiry-tag';
import { shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '../connection/connection';
import { changedAttributes } from '../object/attribute-changes';
import { editAttributes } from '../write/edit-attributes';
import { expectState } from '../write/guarded-write';
import { changeSetting } from './settings/change-setting';

/**
 * S3 has no expiry for one object, so this tags the object with a number of days and ensures that a lifecycle rule
 * acts on that tag.
 */
export async function expireOn(
  bucket: Bucket,
  key: string,
  condition: Condition,
  date: Date,
  actor: string,
): Promise<void> {
  if (date <= new Date()) throw new Problem('invalid', 'The date must be in the future.');
  const current = await expectState(bucket, key, condition);
  if (!current) throw new Problem('not-found', 'There is no such object.');
  const days = daysUntil(current.lastModified, date);
  const rule = expiryRule(days);
  await changeSetting(bucket, {
    name: 'lifecycle',
    actor,
    condition: { expect: 'anything' },
    wanted: (stored) => {
      const rules = stored ? shaped('lifecycle', stored).Rules : [];
      const namesake = rules.find(({ ID }) => ID === rule.ID);
      if (!namesake) return { ...stored, Rules: [...rules, rule] };
      if (ruleDifferences(namesake, rule).length === 0) return stored;
      throw new Problem(
        'conflict',
        `Someone has disabled or changed the lifecycle rule ${rule.ID}, which this needs.`,
      );
    },
  });
  await editAttributes(bucket, key, { expect: 'revision', revision: current.revision }, (before) =>
    changedAttributes(before, { tags: { [expiryTag]: String(days) } }),
  );
}
