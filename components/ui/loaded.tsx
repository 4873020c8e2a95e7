import type { ReactNode } from 'react';
import { ErrorView } from './error-view';

/** Grey lines in the place of what is on its way. A shell that has its own margin says so with `data-padded`. */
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
  /** Where to go when trying again is no use. */
  wayOut?: ReactNode;
  children: (data: Data) => ReactNode;
}

/** A query's three states. What was loaded stays through a failed refresh, and so does anything typed into it. */
export function Loaded<Data>({ query, wayOut, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Skeleton />;
  return (
    <div className="p-4 in-data-padded:p-0">
      <ErrorView error={query.error} onRetry={query.refetch} wayOut={wayOut} />
    </div>
  );
}
