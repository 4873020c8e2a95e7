import { useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import type { FolderSelection } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { SmallRequest } from '@/components/jobs/run-in-place';
import { toastError } from '@/components/ui/error-view';
import type { SelectionAction } from './selection-actions';

export type BeginAction = (action: SelectionAction, selection: FolderSelection) => void;

/** Returns a function that runs a small job without a dialog. Its code is loaded on first use. */
export function useRunInPlace(): (request: SmallRequest) => void {
  const [queryClient, router] = [useQueryClient(), useRouter()];
  const context = { queryClient, navigate: (path: string) => router.push(path) };
  return (request) => {
    import('@/components/jobs/run-in-place')
      .then(({ runInPlace }) => runInPlace(context, request))
      .catch(toastError);
  };
}

/**
 * An action's dialog keeps the selection that it opened with, even if the rows change. `onStarted` is called when an
 * action starts to move or delete the rows.
 */
export function useSelectionAction(onStarted: () => void): [dialog: ReactNode, begin: BeginAction] {
  const open = useOpenBucket();
  const runInPlace = useRunInPlace();
  const [begun, setBegun] = useState<{ action: SelectionAction; selection: FolderSelection }>();
  const dialog = begun && (
    <begun.action.Dialog
      selection={begun.selection}
      onStarted={onStarted}
      onClose={() => setBegun(undefined)}
    />
  );
  const begin: BeginAction = (action, selection) => {
    const request = action.withoutDialog?.(selection, open);
    if (!request) return setBegun({ action, selection });
    runInPlace(request);
    onStarted();
  };
  return [dialog, begin];
}
