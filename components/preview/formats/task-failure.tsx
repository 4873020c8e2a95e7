import type { ReactNode } from 'react';
import { ErrorView } from '@/components/ui/error-view';

/** Shows why a task failed. A task that the user cancelled has not failed. */
export function TaskFailure({ error }: { error: Error | null }): ReactNode {
  if (!error || error.name === 'AbortError') return null;
  return (
    <div className="shrink-0 px-4 py-2">
      <ErrorView error={error} />
    </div>
  );
}
