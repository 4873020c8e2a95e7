import type { ReactNode } from 'react';
import { ErrorView } from '../error-view';
import { Skeleton } from '../loaded';
import type { Paging } from './paging';

/** The end of a list: an error, a loading placeholder, or the empty state. */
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
