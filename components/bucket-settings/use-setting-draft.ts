import { useEffect, useState } from 'react';
import { parseJsonText } from '@/lib/model/json-text';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';
import { whyMisshapen } from '@/lib/model/settings/shapes';

export const jsonText = (value: SettingValue | null | undefined): string =>
  value ? `${JSON.stringify(value, null, 2)}\n` : '';

interface Draft {
  /** What was stored when the first change was made. Saving is conditional on it. */
  base: BucketSetting;
  text: string;
  /** Counts the changes from each side, so that the other one starts anew. */
  byForm: number;
  byText: number;
}

/** What is not saved yet stays while another setting is on show. */
export type KeptDrafts = Map<SettingName, Draft>;

interface SettingDraft extends Draft {
  /** Absent while the text is empty, or is not JSON of the right shape. */
  value?: SettingValue;
  problem?: string;
  changed: boolean;
  setValue: (value: SettingValue) => void;
  setText: (text: string) => void;
  /** Drops the changes, or with `keep` holds them against what is stored now. */
  rebase: (keep?: boolean) => void;
}

function read(name: SettingName, text: string): { value?: SettingValue; problem?: string } {
  if (text.trim() === '') return {};
  try {
    const value = parseJsonText(text);
    const problem = whyMisshapen(name, value);
    return problem ? { problem } : { value: value as SettingValue };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}

/** One setting being edited, as a form and as JSON at once. The text is the truth. */
export function useSettingDraft(name: SettingName, stored: BucketSetting, kept: KeptDrafts): SettingDraft {
  const [draft, setDraft] = useState<Draft>(
    kept.get(name) ?? {
      base: stored,
      text: jsonText(stored.value),
      byForm: 0,
      byText: 0,
    },
  );
  useEffect(() => void kept.set(name, draft), [kept, name, draft]);
  const { text, byForm, byText, base } = draft;
  const rebase = (keep = false): void =>
    setDraft({
      base: stored,
      text: keep ? text : jsonText(stored.value),
      byForm: byForm + 1,
      byText: byText + 1,
    });
  const changed = text !== jsonText(base.value);
  if (!changed && base.revision !== stored.revision) rebase();
  return {
    ...draft,
    ...read(name, text),
    changed,
    setValue: (value) => setDraft({ ...draft, text: jsonText(value), byForm: byForm + 1 }),
    setText: (typed) => setDraft((before) => ({ ...before, text: typed, byText: before.byText + 1 })),
    rebase,
  };
}
