import { randomBytes } from 'node:crypto';
import { ruleSchema } from '@/lib/model/lifecycle/configuration';
import { isProblem, Problem } from '@/lib/model/problem';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { newlyActive, ruleDifferences } from '@/lib/model/settings/compare';
import { conditionsOf, withConditions } from '@/lib/model/settings/lifecycle-rule';
import { type Rule, type Shaped, shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';
import { readAfterWrite } from './read-after-write';
import { clearSetting, putSetting, readBucketSetting } from './stored-settings';

const rulesIn = ({ value }: BucketSetting): Rule[] => (value ? shaped('lifecycle', value).Rules : []);

function whyNotKept(wanted: Rule[], read: BucketSetting): string | undefined {
  const kept = new Map(rulesIn(read).map((rule) => [rule.ID, rule]));
  for (const rule of wanted) {
    const stored = kept.get(rule.ID);
    const lost = stored ? ruleDifferences(rule, stored).join(', ') : 'all';
    if (lost)
      return `This server drops or changes ${lost} of the rule ${JSON.stringify(rule.ID)}, so it would not do what was asked.`;
  }
  return kept.size > wanted.length ? 'This server keeps rules that were taken out.' : undefined;
}

/**
 * A field that Strata does not know may be specific to the server. When the save fails, it is more likely a spelling
 * mistake.
 */
function spellingHint(rules: Rule[]): string {
  const fields = rules
    .flatMap((rule) => ruleSchema.safeParse(rule).error?.issues ?? [])
    .flatMap((issue) => (issue.code === 'unrecognized_keys' ? issue.keys : []));
  const names = [...new Set(fields)].map((name) => JSON.stringify(name)).join(', ');
  return names && ` Check the spelling of ${names}, which S3’s rules do not have.`;
}

/**
 * Some servers accept a filter and drop it, and the rule then deletes more than was asked. So each rule that changes is
 * first written disabled and read back, and a difference puts the old rules back.
 */
export async function saveLifecycle(
  bucket: Bucket,
  before: BucketSetting,
  value: Shaped<'lifecycle'>,
): Promise<BucketSetting> {
  const wanted = value.Rules.map((rule) => ({
    ...withConditions(rule, conditionsOf(rule)),
    ID: rule.ID || `rule-${randomBytes(4).toString('hex')}`,
  }));
  const untried = new Set(newlyActive(rulesIn(before), wanted));
  const trial = wanted.map((rule): Rule => (untried.has(rule) ? { ...rule, Status: 'Disabled' } : rule));
  let [read, written] = [before, false];
  try {
    for (const Rules of untried.size > 0 ? [trial, wanted] : [wanted]) {
      await putSetting(bucket, 'lifecycle', { ...value, Rules });
      written = true;
      read = await readAfterWrite(bucket, 'lifecycle', read, (now) => !whyNotKept(Rules, now));
      const reason = whyNotKept(Rules, read);
      if (reason) throw new Problem('unsupported', reason);
    }
    return read;
  } catch (error) {
    if (!isProblem(error)) throw error;
    const message = error.message + spellingHint(wanted);
    if (!written && error.code !== 'storage-failed') throw new Problem(error.code, message, error.storage);
    const putBack = async (): Promise<void> =>
      before.value
        ? putSetting(bucket, 'lifecycle', before.value)
        : clearSetting(bucket, 'lifecycle', await readBucketSetting(bucket, 'lifecycle'));
    const outcome = await putBack().then(
      () => 'The rules are as they were.',
      () => 'The old rules could not be put back, so read the setting again.',
    );
    throw new Problem(error.code, `${message} ${outcome}`, error.storage);
  }
}
