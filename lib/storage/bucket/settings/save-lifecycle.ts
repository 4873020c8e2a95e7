import { randomBytes } from 'node:crypto';
import { ruleSchema } from '@/lib/model/lifecycle/configuration';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { newlyActive, ruleDifferences } from '@/lib/model/settings/compare';
import { conditionsOf, withConditions } from '@/lib/model/settings/lifecycle-rule';
import type { SettingValue } from '@/lib/model/settings/names';
import { type Rule, type Shaped, shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { CurrentSetting } from './current-setting';
import { readAfterWrite, type ReadBack } from './read-after-write';
import { clearSetting, putSetting } from './stored-settings';

const rulesIn = (value: SettingValue | undefined): Rule[] => (value ? shaped('lifecycle', value).Rules : []);

export function whyNotKept(written: SettingValue, read: BucketSetting): string | undefined {
  const wanted = rulesIn(written);
  const kept = new Map(rulesIn(read.value).map((rule) => [rule.ID, rule]));
  for (const rule of wanted) {
    const stored = kept.get(rule.ID);
    const lost = stored ? ruleDifferences(rule, stored).join(', ') : 'all';
    if (lost)
      return `This server drops or changes ${lost} of the rule ${JSON.stringify(rule.ID)}, so it would not do what was asked.`;
  }
  return kept.size > wanted.length ? 'This server keeps rules that were removed.' : undefined;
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

const knownConditions = ['Prefix', 'Tags', 'ObjectSizeGreaterThan', 'ObjectSizeLessThan'];

/** SeaweedFS gives a rule back as it was sent, even with a filter that it ignores, so a trial would not reveal it. */
function whyFilterIsUnknown(rules: Rule[]): string | undefined {
  const misspelt = rules.filter((rule) =>
    Object.keys(conditionsOf(rule)).some((name) => !knownConditions.includes(name)),
  );
  return misspelt.length > 0
    ? `A filter that storage ignores would make its rule cover more than was meant, so nothing was saved.${spellingHint(misspelt)}`
    : undefined;
}

export interface SavedLifecycle extends ReadBack {
  value: SettingValue;
  trial?: SettingValue;
  /** Storage has not shown the trial yet, so `finishLifecycleSaves` will write the value. */
  awaitsTrial?: boolean;
}

/**
 * Some servers accept a filter and drop it, and the rule then deletes more than was asked. So each rule that changes is
 * first written disabled and read back, and a difference puts the old rules back.
 */
export async function saveLifecycle(
  bucket: Bucket,
  { setting, earlier, latest }: CurrentSetting,
  asked: Shaped<'lifecycle'>,
): Promise<SavedLifecycle> {
  // A rule that is still waiting for its trial has not been checked, so it counts as disabled.
  const stored = latest?.settling?.awaitsTrial ? latest.settling.trial : setting.value;
  const Rules = asked.Rules.map((rule) => ({
    ...withConditions(rule, conditionsOf(rule)),
    ID: rule.ID || `rule-${randomBytes(4).toString('hex')}`,
  }));
  const value = { ...asked, Rules };
  refuseIf('invalid', whyFilterIsUnknown(newlyActive(rulesIn(stored), Rules)));
  const untried = new Set(
    bucket.connection.provider.keepsLifecycleFields ? [] : newlyActive(rulesIn(stored), Rules),
  );
  const disabled = Rules.map((rule): Rule => (untried.has(rule) ? { ...rule, Status: 'Disabled' } : rule));
  const trial = untried.size > 0 ? { ...asked, Rules: disabled } : undefined;

  const replaced = [...earlier, stored ?? null];
  let written = false;
  const write = async (lifecycle: Shaped<'lifecycle'>): Promise<ReadBack> => {
    await putSetting(bucket, 'lifecycle', lifecycle);
    written = true;
    const back = await readAfterWrite(bucket, 'lifecycle', lifecycle, replaced);
    replaced.push(lifecycle);
    refuseIf('unsupported', back.read && whyNotKept(lifecycle, back.read));
    return back;
  };
  try {
    const tried = trial && (await write(trial));
    if (tried && !tried.read) return { value, trial, awaitsTrial: true, lagged: true };
    const { read, lagged } = await write(value);
    return { value, trial, read, lagged: lagged || Boolean(tried?.lagged) };
  } catch (error) {
    if (!isProblem(error)) throw error;
    const message = error.message + spellingHint(Rules);
    if (!written && error.code !== 'storage-failed') throw new Problem(error.code, message, error.storage);
    // A read could be out of date, so the removal is sent without asking whether the new rules arrived.
    const writeBack = stored
      ? putSetting(bucket, 'lifecycle', stored)
      : clearSetting(bucket, 'lifecycle', { state: 'set' });
    const outcome = await writeBack.then(
      () => (stored ? 'The previous rules were written back.' : 'The new rules were removed again.'),
      () =>
        'The previous rules could not be written back, so the new ones may be stored. Read the setting again.',
    );
    throw new Problem(error.code, `${message} ${outcome}`, error.storage);
  }
}
