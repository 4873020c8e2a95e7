import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import { toast } from 'sonner';
import type { SettingsDraft } from './settings-draft';

const draftKey = ['admin-settings-draft'];
const reminderId = 'admin-settings-draft';

const askBeforeUnload = (event: Event): void => event.preventDefault();

/** Keeps unsaved edits while the admin visits other pages, and asks before the browser tab discards them. */
export function useKeptDraft(
  edits: Partial<SettingsDraft>,
  restore: (edits: Partial<SettingsDraft>) => void,
): void {
  const queryClient = useQueryClient();
  const unsaved = Object.keys(edits).length > 0;
  const onArrive = useEffectEvent(() => {
    toast.dismiss(reminderId);
    restore(queryClient.getQueryData(draftKey) ?? {});
  });
  const onLeave = useEffectEvent(() => {
    queryClient.setQueryDefaults(draftKey, { gcTime: Infinity });
    queryClient.setQueryData(draftKey, edits);
    if (unsaved)
      toast.warning(
        'Your changes to the admin settings are not saved. They are kept until you reload or close this tab.',
        {
          id: reminderId,
          duration: 10_000,
        },
      );
  });
  useEffect(() => {
    onArrive();
    return () => onLeave();
  }, []);
  useEffect(() => {
    if (!unsaved) return undefined;
    addEventListener('beforeunload', askBeforeUnload);
    return () => removeEventListener('beforeunload', askBeforeUnload);
  }, [unsaved]);
}
