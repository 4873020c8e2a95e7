import type { ReactNode } from 'react';
import { ErrorView } from './error-view';

/** Grey lines in the place of what is on its way. */
export function Skeleton({ lines = 3 }: { lines?: number }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="animate-pulse px-4">
      {Array.from({ length: lines }, (_, line) => (
        <div key={line} className="flex h-9 items-center odd:pr-[45%] even:pr-[62%]">
          <div className="h-2.5 flex-1 rounded-full bg-hover" />
        </div>
      ))}
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** A query's three states. What was loaded stays through a failed refresh, and so does anything typed into it. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Skeleton />;
  return (
    <div className="p-4">
      <ErrorView error={query.error} onRetry={query.refetch} />
    </div>
  );
}
