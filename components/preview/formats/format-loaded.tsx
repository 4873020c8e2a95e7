import type { UseQueryResult } from '@tanstack/react-query';
import { EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { FormatError } from '@/lib/client/format-error';

interface FormatLoadedProps<Data> {
  query: UseQueryResult<Data>;
  /** Shown while there is no data, so that another view can be chosen. */
  controls: ReactNode;
  children: (data: Data) => ReactNode;
}

/** Like `Loaded`, but a file that cannot be read gets its cause and no button to try again. */
export function FormatLoaded<Data>({ query, controls, children }: FormatLoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return (
    <>
      <div className="min-h-0 flex-1">
        {query.error instanceof FormatError ? (
          <EmptyState icon={EyeOff} text={query.error.message} />
        ) : (
          <Loaded query={query}>{children}</Loaded>
        )}
      </div>
      <StatusBar>{controls}</StatusBar>
    </>
  );
}
