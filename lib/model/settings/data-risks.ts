import { dayMs } from '../time';
import { removesData } from './lifecycle-rule';
import type { SettingName, SettingValue } from './names';
import { type Shaped, shaped } from './shapes';

/** Whether saving this could lead to the loss of data. */
export function canDestroy(name: SettingName, value: SettingValue): boolean {
  if (name !== 'lifecycle') return name === 'versioning';
  return shaped(name, value).Rules.some((rule) => rule.Status === 'Enabled' && removesData(rule));
}

/** Until when a version that is written now would be retained. */
export function defaultRetentionEnd({ Rule }: Shaped<'object-lock'>, now: Date): string | undefined {
  if (!Rule) return undefined;
  const { Days = 0, Years = 0, DefaultEventHold } = Rule.DefaultRetention;
  // An event hold has no end date, so it is longer than any limit.
  const days = DefaultEventHold ? Infinity : Days + Years * 365;
  return new Date(Math.min(now.getTime() + days * dayMs, Date.UTC(9999, 0))).toISOString();
}
