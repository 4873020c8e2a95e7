import { useEffect, useState } from 'react';
import { parseJsonText } from '@/lib/model/json-text';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';
import { whyInvalidShape } from '@/lib/model/settings/shapes';
import type { StoredDraft, UnsavedDrafts } from './use-unsaved-drafts';

export const jsonText = (value: SettingValue | null | undefined): string =>
  value ? `${JSON.stringify(value, null, 2)}\n` : '';

interface Draft extends StoredDraft {
  /** These count the edits made in the form and in the JSON text. An edit in one remounts the other. */
  formEdits: number;
  textEdits: number;
}

interface SettingDraft extends Draft {
  /** Absent while the text is empty, or is not JSON of the right shape. */
  value?: SettingValue;
  problem?: string;
  changed: boolean;
  setValue: (value: SettingValue) => void;
  setText: (text: string) => void;
  /** Discards the changes or, with `keep`, bases them on the revision that is stored now. */
  rebase: (keep?: boolean) => void;
}

function read(name: SettingName, text: string): { value?: SettingValue; problem?: string } {
  if (text.trim() === '') return {};
  try {
    const value = parseJsonText(text);
    const problem = whyInvalidShape(name, value);
    return problem ? { problem } : { value: value as SettingValue };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}

/** The draft of one setting, edited both as a form and as JSON. The JSON text is the source of truth. */
export function useSettingDraft(
  name: SettingName,
  stored: BucketSetting,
  { drafts, keep: keepDraft }: UnsavedDrafts,
): SettingDraft {
  const [draft, setDraft] = useState<Draft>({
    ...(drafts[name] ?? { base: stored, text: jsonText(stored.value) }),
    formEdits: 0,
    textEdits: 0,
  });
  const { text, formEdits, textEdits, base } = draft;
  const rebase = (keep = false): void =>
    setDraft({
      base: stored,
      text: keep ? text : jsonText(stored.value),
      formEdits: formEdits + 1,
      textEdits: textEdits + 1,
    });
  const changed = text !== jsonText(base.value);
  useEffect(
    () => keepDraft(name, changed ? { base, text } : undefined),
    [keepDraft, name, changed, base, text],
  );
  if (!changed && base.revision !== stored.revision) rebase();
  return {
    ...draft,
    ...read(name, text),
    changed,
    setValue: (value) => setDraft({ ...draft, text: jsonText(value), formEdits: formEdits + 1 }),
    setText: (typed) => setDraft((before) => ({ ...before, text: typed, textEdits: before.textEdits + 1 })),
    rebase,
  };
}
