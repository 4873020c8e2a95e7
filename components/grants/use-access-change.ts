import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { meQuery } from '@/components/context/queries';
import { toastError } from '@/components/ui/error-view';
import { toastDone, undoing } from '@/components/ui/overlay/toasts';
import { teamKey } from './queries';

interface Report {
  /** What to say once it is done. */
  done?: string;
  undo?: () => Promise<unknown>;
  /** For a change that has no form to show its failure in. */
  failure?: 'toast';
}

/** A change to people, grants or tokens. It refreshes them all, and the caller's own access with them. */
export function useTeamChange<Result>(
  change: () => Promise<Result>,
  { done, undo, failure }: Report = {},
): UseMutationResult<Result, Error, void> {
  const queryClient = useQueryClient();
  const refresh = async (): Promise<void> => {
    await queryClient.invalidateQueries({ queryKey: meQuery.queryKey });
    // The form closes first, before what it was about leaves the lists.
    void queryClient.invalidateQueries({ queryKey: teamKey });
  };
  return useMutation({
    // Reported from here, since the words of a later render describe the state after the change.
    mutationFn: async () => {
      const result = await change();
      if (done) toastDone(done, undo && undoing(undo, refresh));
      return result;
    },
    onError: failure && toastError,
    onSettled: refresh,
  });
}
