import type { ReactNode } from 'react';
import { ErrorView } from '../error-view';
import { Skeleton } from '../loaded';
import type { Paging } from './paging';

/** What follows a list's entries: a failure, the place of the next ones, or the word that there are none. */
export function ListEnd({
  paging,
  count,
  empty,
}: {
  paging: Paging;
  count: number;
  empty: ReactNode;
}): ReactNode {
  if (paging.error) {
    return (
      <div className="sticky bottom-0 p-4">
        <ErrorView
          error={paging.error}
          onRetry={paging.isFetchNextPageError ? paging.fetchNextPage : paging.refetch}
        />
      </div>
    );
  }
  if (paging.isPending || paging.hasNextPage || (paging.isPlaceholderData && count === 0))
    return (
      <div className="*:px-4!">
        <Skeleton />
      </div>
    );
  return count === 0 && empty;
}
