import { ChangeSet, type Text } from '@codemirror/state';
import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { useEffect, useMemo, useRef, useState } from 'react';
import { toast } from 'sonner';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { contentsKey } from '@/components/context/queries';
import { useBecamePermanent } from '@/components/context/use-became-permanent';
import { toastError } from '@/components/ui/error-view';
import type { Draft, Drafts } from '@/lib/client/text/drafts';
import { HeldEditLock } from '@/lib/client/text/edit-lock';
import { type Encoding, encodingLabels } from '@/lib/client/text/encodings';
import { type BaseText, newFile, saveText, type StoredText } from '@/lib/client/text/stored-text';
import { applyEdits, type Edit, readText } from '@/lib/client/text/text-file';
import { createWorkingText, editsIn, isChanged, type WorkingText } from '@/lib/client/text/working-text';
import { isProblem } from '@/lib/model/problem';
import { textQuery } from './text-queries';

export interface Editing {
  working: WorkingText;
  /** Changes whenever the text is replaced other than by typing. */
  editorKey: number;
  dirty: boolean;
  /** The draft began from a revision that is no longer the stored one. */
  conflict: boolean;
  survivesReload: boolean;
  type: (changes: ChangeSet, text: Text) => void;
  reopen: (base: BaseText, edits?: Edit[]) => WorkingText;
  readAs: (encoding: Encoding) => void;
  discard: () => void;
  /** Replaces the stored revision that the editor shows. In a conflict, that is the other user's revision. */
  save: UseMutationResult<void, Error, WorkingText>;
  /** The last save was refused because it can no longer be undone, and has to be confirmed. */
  confirming: boolean;
  stopConfirming: () => void;
}

export function useEditor(key: string, stored: StoredText, drafts: Drafts, draft?: Draft): Editing {
  const { bucket, details } = useOpenBucket();
  const becamePermanent = useBecamePermanent();
  const [refusedRevision, setRefusedRevision] = useState<string>();
  const queryClient = useQueryClient();
  const storedBase = stored.state === 'text' ? stored.base : newFile;
  const [working, setWorking] = useState(() => createWorkingText(draft?.base ?? storedBase, draft?.edits));
  const [editorKey, setEditorKey] = useState(0);
  const [survivesReload, setSurvivesReload] = useState(true);
  const [lock] = useState(() => new HeldEditLock(bucket, key));
  const typedDuringSave = useRef<ChangeSet>(undefined);
  const reopen = (base: BaseText, edits?: Edit[]): WorkingText => {
    const next = createWorkingText(base, edits);
    setWorking(next);
    setEditorKey(editorKey + 1);
    return next;
  };
  const save = useMutation({
    mutationFn: async ({ base, changes, text }: WorkingText) => {
      typedDuringSave.current = ChangeSet.empty(text.length);
      const saved = await saveText(
        bucket,
        key,
        { ...base, ...applyEdits(base, editsIn(changes)) },
        stored.revision,
        !whyPermanent(details),
      ).catch(async (error: unknown) => {
        if (isProblem(error, 'stale') && (await becamePermanent())) setRefusedRevision(stored.revision);
        throw error;
      });
      const { queryKey } = textQuery(bucket, key);
      await queryClient.cancelQueries({ queryKey });
      const since = typedDuringSave.current;
      setWorking({ base: saved, start: text, changes: since, text: since.apply(text) });
      // Once the editor has closed, a new cache entry would later be opened as the current text.
      if (queryClient.getQueryData(queryKey))
        queryClient.setQueryData(queryKey, {
          state: 'text',
          base: saved,
          revision: saved.object?.revision ?? '',
        });
      else if (since.empty) await drafts.write(undefined);
      toast.success('Saved');
    },
    onSettled: (_, error) => {
      typedDuringSave.current = undefined;
      void queryClient.invalidateQueries({ queryKey: contentsKey(bucket) });
      return error && queryClient.invalidateQueries({ queryKey: textQuery(bucket, key).queryKey });
    },
  });
  const dirty = useMemo(() => isChanged(working), [working]);
  const outdated = working.base.object?.revision !== stored.revision;
  // A draft that equals the stored text is dropped. This also handles a save whose reply was lost.
  const settled =
    !dirty || (outdated && stored.state === 'text' && storedBase.text === working.text.toString());
  if (outdated && settled && !save.isPending && storedBase.object?.revision === stored.revision)
    reopen(storedBase);
  useEffect(() => {
    const kept = dirty ? { base: working.base, edits: editsIn(working.changes) } : undefined;
    void drafts.write(kept).then(setSurvivesReload);
    if (dirty) lock.typed();
    else lock.release();
  }, [drafts, lock, working, dirty]);
  useEffect(() => lock.release, [lock]);
  return {
    working,
    editorKey,
    dirty,
    conflict: outdated && dirty && !save.isPending,
    survivesReload,
    type: (changes, text) => {
      typedDuringSave.current = typedDuringSave.current?.compose(changes);
      setWorking((before) => ({ ...before, changes: before.changes.compose(changes), text }));
    },
    reopen,
    readAs: (encoding) => {
      const file = readText(working.base.bytes, encoding);
      if (dirty)
        toastError(new Error('Save or discard your draft before you read the file in another encoding.'));
      else if (file) reopen({ ...working.base, ...file, certain: true });
      else toastError(new Error(`This file is not valid ${encodingLabels[encoding]}.`));
    },
    discard: () => {
      reopen(outdated ? storedBase : working.base);
      save.reset();
    },
    save,
    // If the file changed as well, the conflict comes first: confirming must not replace what was never shown.
    confirming: refusedRevision !== undefined && refusedRevision === stored.revision && !save.isPending,
    stopConfirming: () => setRefusedRevision(undefined),
  };
}
