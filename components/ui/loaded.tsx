import type { ReactNode } from 'react';
import { ErrorView } from './error-view';

/** A loading placeholder. A container that has its own padding says so with `data-padded`. */
export function Skeleton(): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="animate-pulse px-4 in-data-padded:px-0">
      {[0, 1, 2].map((line) => (
        <div key={line} className="flex h-9 items-center odd:pr-[45%] even:pr-[62%]">
          <div className="h-2.5 flex-1 rounded-full bg-hover" />
        </div>
      ))}
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  /** Shown in place of the retry button when retrying cannot help. */
  fallbackAction?: ReactNode;
  children: (data: Data) => ReactNode;
}

/**
 * Shows a query's loading state, error or data. After a failed refetch the loaded content stays, with any input in
 * it.
 */
export function Loaded<Data>({ query, fallbackAction, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Skeleton />;
  return (
    <div className="p-4 in-data-padded:p-0">
      <ErrorView error={query.error} onRetry={query.refetch} fallbackAction={fallbackAction} />
    </div>
  );
}
