import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { toastError } from '@/components/ui/error-view';
import { toastDone, undoing } from '@/components/ui/overlay/toasts';
import type { Condition } from '@/lib/model/condition';
import { isProblem } from '@/lib/model/problem';
import { useOpenBucket } from './open-bucket';
import { contentsKey } from './queries';
import { useBecamePermanent } from './use-became-permanent';

/** The success message of a change and, if it is reversible, the function that undoes it. */
export interface ChangeResult {
  done: string;
  undo?: () => Promise<unknown>;
}

export const conditionFor = (original: { revision: string } | null): Condition =>
  original ? { expect: 'revision', revision: original.revision } : { expect: 'absent' };

/**
 * A mutation that changes objects in the open bucket. It shows the result in a toast, offers Undo where possible,
 * and refreshes the bucket's queries. `failure` says whether a form or a toast shows an error. `onIrreversible` is
 * called if the server refused the change because it can no longer be undone, so that the caller can ask for
 * confirmation.
 */
export function useObjectChange(
  change: () => Promise<ChangeResult>,
  failure: 'form' | 'toast',
  onIrreversible?: () => void,
): UseMutationResult<ChangeResult, Error, void> {
  const queryClient = useQueryClient();
  const contents = contentsKey(useOpenBucket().bucket);
  const becamePermanent = useBecamePermanent();
  const refresh = (): Promise<void> => {
    void queryClient.invalidateQueries({ queryKey: contents });
    // Only the object queries are awaited: the next change needs the new revision, but listing a large folder is slow.
    return queryClient.invalidateQueries({ queryKey: [...contents, 'object'] }, { cancelRefetch: false });
  };
  return useMutation({
    mutationFn: () =>
      change().catch(async (error: unknown) => {
        if (onIrreversible && isProblem(error, 'stale') && (await becamePermanent())) onIrreversible();
        throw error;
      }),
    onSuccess: ({ done, undo }) => toastDone(done, undo && undoing(undo, refresh)),
    onError: failure === 'toast' ? toastError : undefined,
    onSettled: refresh,
  });
}
