import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { toastError } from '@/components/ui/error-view';
import { toastDone, undoing } from '@/components/ui/overlay/toasts';
import type { Condition } from '@/lib/model/condition';
import { isProblem } from '@/lib/model/problem';
import { useOpenBucket } from './open-bucket';
import { contentsKey } from './queries';
import { useBecamePermanent } from './use-became-permanent';

/** What a change did, in words, and how to take it back where that can be done. */
export interface Outcome {
  done: string;
  undo?: () => Promise<unknown>;
}

export const expecting = (seen: { revision: string } | null): Condition =>
  seen ? { expect: 'revision', revision: seen.revision } : { expect: 'absent' };

/**
 * A change to what the open bucket holds. It reports its outcome, offers Undo where there is one, and refreshes
 * what is on show. A failure goes to the form that the change is given to, or else to a toast.
 * `onPermanent` asks for confirmation if the change was refused because it can no longer be undone.
 */
export function useChange(
  change: () => Promise<Outcome>,
  failure: 'form' | 'toast',
  onPermanent?: () => void,
): UseMutationResult<Outcome, Error, void> {
  const queryClient = useQueryClient();
  const contents = contentsKey(useOpenBucket().bucket);
  const becamePermanent = useBecamePermanent();
  const refresh = (): Promise<void> => {
    void queryClient.invalidateQueries({ queryKey: contents });
    // The next change needs the new revision, but nobody should wait for a long folder to list again.
    return queryClient.invalidateQueries({ queryKey: [...contents, 'object'] }, { cancelRefetch: false });
  };
  return useMutation({
    mutationFn: () =>
      change().catch(async (error: unknown) => {
        if (onPermanent && isProblem(error, 'stale') && (await becamePermanent())) onPermanent();
        throw error;
      }),
    onSuccess: ({ done, undo }) => toastDone(done, undo && undoing(undo, refresh)),
    onError: failure === 'toast' ? toastError : undefined,
    onSettled: refresh,
  });
}
