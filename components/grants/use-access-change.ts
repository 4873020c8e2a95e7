import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { meQuery } from '@/components/context/queries';
import { toastError } from '@/components/ui/error-view';
import { toastDone, undoing } from '@/components/ui/overlay/toasts';
import { accessKey } from './queries';

interface Report {
  /** The message to show on success. */
  done?: string;
  undo?: () => Promise<unknown>;
  /** For a change that has no form to show its failure in. */
  failure?: 'toast';
}

/**
 * A mutation that changes users, groups, grants or tokens. It refetches all of them, and the current user's own
 * access.
 */
export function useAccessChange<Result>(
  change: () => Promise<Result>,
  { done, undo, failure }: Report = {},
): UseMutationResult<Result, Error, void> {
  const queryClient = useQueryClient();
  const refresh = async (): Promise<void> => {
    await queryClient.invalidateQueries({ queryKey: meQuery.queryKey });
    // Not awaited, so that the form closes before its subject disappears from the lists.
    void queryClient.invalidateQueries({ queryKey: accessKey });
  };
  return useMutation({
    // The toast is shown here, because after the next render `done` would describe the opposite change.
    mutationFn: async () => {
      const result = await change();
      if (done) toastDone(done, undo && undoing(undo, refresh));
      return result;
    },
    onError: failure && toastError,
    onSettled: refresh,
  });
}
