import type { FieldProblems } from '@/components/ui/form/field-problems';
import { whyBadSetting } from '@/lib/model/settings/checks';
import { type Conditions, conditionsOf, withConditions } from '@/lib/model/settings/lifecycle-rule';
import type { Rule } from '@/lib/model/settings/shapes';

const validRule: Rule = { Status: 'Enabled', Filter: {}, Expiration: { Days: 1 } };

/** The model checks whole rules. To find the field at fault, each part is checked in a rule that is otherwise valid. */
const whyBad = (part: Partial<Rule>, before: Rule[] = []): string | undefined =>
  whyBadSetting('lifecycle', { Rules: [...before, { ...validRule, ...part }] })?.replace(/^Rule \d+: /, '');

const whyBadConditions = (conditions: Conditions): string | undefined =>
  whyBad(withConditions(validRule, conditions));

/** `earlier` are the rules above this one, whose names it must not repeat. */
export function lifecycleProblems(rule: Rule, earlier: Rule[]): FieldProblems {
  const { Tags, ObjectSizeGreaterThan, ObjectSizeLessThan } = conditionsOf(rule);
  const { ID, Expiration, NoncurrentVersionExpiration: old, AbortIncompleteMultipartUpload } = rule;
  const repeated = ID && earlier.some((other) => other.ID === ID);
  const problems: FieldProblems = {
    ID: whyBad({ ID }, repeated ? [{ ...validRule, ID }] : []),
    Tags: whyBadConditions({ Tags }),
    ObjectSizeLessThan: whyBadConditions({ ObjectSizeGreaterThan, ObjectSizeLessThan }),
    [Expiration?.Date ? 'Expiration.Date' : 'Expiration.Days']: Expiration && whyBad({ Expiration }),
    'NoncurrentVersionExpiration.NoncurrentDays':
      old && whyBad({ NoncurrentVersionExpiration: { NoncurrentDays: old.NoncurrentDays } }),
    'NoncurrentVersionExpiration.NewerNoncurrentVersions':
      old && whyBad({ NoncurrentVersionExpiration: { ...old, NoncurrentDays: 1 } }),
    'AbortIncompleteMultipartUpload.DaysAfterInitiation': whyBad({ AbortIncompleteMultipartUpload }),
  };
  for (const [list, days, expiry] of [
    ['Transitions', 'Days', { Expiration }],
    ['NoncurrentVersionTransitions', 'NoncurrentDays', { NoncurrentVersionExpiration: old }],
  ] as const) {
    const steps: { StorageClass: string }[] = rule[list] ?? [];
    for (const [index, step] of steps.entries()) {
      const sameClass = steps
        .slice(0, index + 1)
        .filter(({ StorageClass }) => StorageClass === step.StorageClass);
      problems[`${list}.${index}.StorageClass`] = whyBad({
        Expiration: undefined,
        [list]: sameClass.map(({ StorageClass }) => ({ StorageClass, [days]: 1 })),
      });
      // An invalid expiration is reported at its own field, and is left out here.
      problems[`${list}.${index}.${days}`] = whyBad({
        Expiration: undefined,
        ...(!whyBad(expiry) && expiry),
        [list]: [step],
      });
    }
  }
  return problems;
}
