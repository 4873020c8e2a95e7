import { useEffect, useRef, useState } from 'react';
import { toast } from 'sonner';
import { useMe } from '@/components/context/current-user';
import { placeLabel } from '@/components/context/key-label';
import type { BucketRef } from '@/lib/client/address';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { type SettingName, settingNames } from '@/lib/model/settings/names';
import { settingLabels } from './labels';

export interface StoredDraft {
  /** What was stored when the first change was made. Saving is conditional on it. */
  base: BucketSetting;
  text: string;
}

type Drafts = Partial<Record<SettingName, StoredDraft>>;

export interface UnsavedDrafts {
  drafts: Drafts;
  /** Without a draft, the setting has no unsaved changes any more. */
  keep: (name: SettingName, draft: StoredDraft | undefined) => void;
}

function read(storageKey: string): Drafts {
  try {
    return JSON.parse(sessionStorage.getItem(storageKey) ?? '{}') as Drafts;
  } catch {
    return {};
  }
}

/** Returns whether the browser stored them. */
function write(storageKey: string, drafts: Drafts): boolean {
  try {
    sessionStorage.setItem(storageKey, JSON.stringify(drafts));
    return true;
  } catch {
    return false;
  }
}

const askBeforeUnload = (event: Event): void => event.preventDefault();

/**
 * The unsaved changes to a bucket's settings. They are stored for as long as the browser tab is open, so they survive
 * navigation and a reload. Leaving the page shows a reminder, and closing the tab asks first.
 */
export function useUnsavedDrafts(bucket: BucketRef): UnsavedDrafts {
  const place = placeLabel(bucket);
  const storageKey = `strata:drafts:${useMe().id}:${place}`;
  const [drafts, setDrafts] = useState(() => read(storageKey));
  const unsaved = settingNames
    .flatMap((name) => (drafts[name] ? [settingLabels[name].label] : []))
    .join(', ');

  const reminder = useRef<string>(undefined);
  useEffect(() => {
    const outcome = write(storageKey, drafts)
      ? 'Your draft is kept until you close this browser tab.'
      : 'This browser could not keep your draft.';
    reminder.current = unsaved && `Not saved in the settings of ${place}: ${unsaved}. ${outcome}`;
  }, [storageKey, drafts, place, unsaved]);
  useEffect(() => {
    toast.dismiss(storageKey);
    return () => {
      if (reminder.current) toast.warning(reminder.current, { id: storageKey, duration: 10_000 });
    };
  }, [storageKey]);
  useEffect(() => {
    if (!unsaved) return undefined;
    addEventListener('beforeunload', askBeforeUnload);
    return () => removeEventListener('beforeunload', askBeforeUnload);
  }, [unsaved]);

  const [keep] = useState(
    () => (name: SettingName, draft: StoredDraft | undefined) =>
      setDrafts((before) => (before[name] === draft ? before : { ...before, [name]: draft })),
  );
  return { drafts, keep };
}
