import { whyBadLifecycle } from '../lifecycle/why-bad-lifecycle';
import { whyBadTags } from '../objects/object-limits';
import { parsePolicy } from '../policy/parse-policy';
import { conditionsOf } from './lifecycle-rule';
import type { SettingName, SettingValue } from './names';
import { type Shaped, whyInvalidShape } from './shapes';

const twiceIn = (names: (string | undefined)[]): string | undefined =>
  names.find((name, index) => name !== undefined && names.indexOf(name) < index);

function eachOf<Item>(
  noun: string,
  items: Item[],
  most: number,
  whyBad: (item: Item) => string | undefined,
): string | undefined {
  if (items.length === 0) return `Give at least one ${noun.toLowerCase()}, or remove the setting.`;
  if (items.length > most) return `There can be at most ${most.toLocaleString('en')} of these.`;
  return items.map((item, index) => whyBad(item) && `${noun} ${index + 1}: ${whyBad(item)}`).find(Boolean);
}

function whyBadPeriod(what: string, { Days, Years }: { Days?: number; Years?: number }): string | undefined {
  if ((Days === undefined) === (Years === undefined)) return `Give the default ${what} either days or years.`;
  const days = Days ?? 365 * (Years ?? 0);
  return days < 1 || days > 36_500 ? `Default ${what} is between 1 day and 100 years.` : undefined;
}

const checks: { [Name in SettingName]?: (value: Shaped<Name>) => string | undefined } = {
  'object-lock': ({ Rule }) => {
    if (!Rule) return undefined;
    const { Days, Years, DefaultEventHold: hold } = Rule.DefaultRetention;
    const isOnlyHold = hold && Days === undefined && Years === undefined;
    return (
      (hold && whyBadPeriod('event hold', hold)) ??
      (isOnlyHold ? undefined : whyBadPeriod('retention', { Days, Years }))
    );
  },
  lifecycle: ({ Rules }) =>
    Rules.some((rule) => conditionsOf(rule).Tags?.some(({ Key }) => Key === ''))
      ? 'Each tag needs a name.'
      : whyBadLifecycle({ Rules }),
  policy: (policy) => {
    const text = JSON.stringify(policy);
    const parsed = parsePolicy(text);
    if ('problem' in parsed) return parsed.problem;
    return new TextEncoder().encode(text).length > 20_480 ? 'A policy has at most 20 KiB.' : undefined;
  },
  cors: ({ CORSRules }) =>
    eachOf('Rule', CORSRules, 100, ({ AllowedOrigins, AllowedMethods }) => {
      if (AllowedOrigins.length === 0 || AllowedMethods.length === 0)
        return 'Enter at least one origin and one method.';
      const odd = AllowedOrigins.find((origin) => /\*.*\*|\s|^$/.test(origin));
      return odd === undefined
        ? undefined
        : `The origin ${JSON.stringify(odd)} is not valid. An origin has no spaces and at most one *.`;
    }),
  encryption: ({ Rules }) => eachOf('Rule', Rules, 1, () => undefined),
  tags: ({ TagSet }) => {
    const twice = twiceIn(TagSet.map(({ Key }) => Key));
    if (twice !== undefined) return `${JSON.stringify(twice)} is used twice as a tag name.`;
    // AWS puts its own tags on a bucket, and they have to be sent back.
    return eachOf('Tag', TagSet, 50, ({ Key, Value }) =>
      Key.startsWith('aws:') ? undefined : whyBadTags({ [Key]: Value }),
    );
  },
  website: ({ IndexDocument, RedirectAllRequestsTo }) =>
    Boolean(IndexDocument) === Boolean(RedirectAllRequestsTo)
      ? 'Give either IndexDocument or RedirectAllRequestsTo.'
      : undefined,
};

export function whyBadSetting(name: SettingName, value: SettingValue): string | undefined {
  return (
    whyInvalidShape(name, value) ??
    (checks[name] as ((value: SettingValue) => string | undefined) | undefined)?.(value)
  );
}
