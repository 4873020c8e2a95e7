import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { toast } from 'sonner';
import { useMe } from '@/components/account/signed-in';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { contentsKey } from '@/lib/client/queries';
import { draftName, readDraft, writeDraft } from '@/lib/client/text/drafts';
import { saveText, type StoredText, type Text } from '@/lib/client/text/stored-text';
import { textQuery } from './text-query';

interface Editor {
  /** The draft, or else the stored text. */
  working: Text | undefined;
  dirty: boolean;
  /** The draft began from a revision that is no longer the stored one. */
  conflict: boolean;
  survivesReload: boolean;
  type: (text: string) => void;
  discard: () => void;
  /** Expects the stored state that is on show, which in a conflict is the other person's. */
  save: UseMutationResult<unknown, Error, void>;
}

export function useEditor(key: string, stored: StoredText): Editor {
  const { bucket } = useOpenBucket();
  const queryClient = useQueryClient();
  const name = draftName(useMe().id, bucket, key);
  const [draft, setDraft] = useState(() => readDraft(name));
  const [survivesReload, setSurvivesReload] = useState(true);
  const typedDuringSave = useRef<string>(undefined);
  const keep = (next: Text | undefined): void => {
    setDraft(next);
    setSurvivesReload(writeDraft(name, next));
  };

  const original = stored.state === 'text' ? stored : undefined;
  // A draft that says what storage says is no draft. That also settles a save whose reply was lost.
  const dirty = draft !== undefined && draft.text !== original?.text;
  const working = dirty ? draft : original;

  const save = useMutation({
    mutationFn: async () => {
      if (!working) return;
      typedDuringSave.current = undefined;
      const { revision } = stored;
      const saved = await saveText(
        bucket,
        key,
        working,
        revision ? { expect: 'revision', revision } : { expect: 'absent' },
      );
      const { queryKey } = textQuery(bucket, key);
      await queryClient.cancelQueries({ queryKey });
      queryClient.setQueryData(queryKey, { ...saved, state: 'text' });
      const latest = typedDuringSave.current ?? saved.text;
      keep(latest === saved.text ? undefined : { ...saved, text: latest });
      toast.success('Saved');
    },
    onSettled: (_, error) => {
      void queryClient.invalidateQueries({ queryKey: contentsKey(bucket) });
      return error && queryClient.invalidateQueries({ queryKey: textQuery(bucket, key).queryKey });
    },
  });

  return {
    working,
    dirty,
    conflict: dirty && draft.revision !== stored.revision,
    survivesReload,
    type: (text) => {
      typedDuringSave.current = text;
      if (working) keep(text === original?.text ? undefined : { ...working, text });
    },
    discard: () => {
      keep(undefined);
      save.reset();
    },
    save,
  };
}
