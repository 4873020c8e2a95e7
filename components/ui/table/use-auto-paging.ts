import { useEffect } from 'react';
import type { Paging } from './use-virtual-rows';

/** Asks for one page after another, for as long as more are wanted and nothing fails. */
export function useReadOn({ hasNextPage, isFetching, error, fetchNextPage }: Paging, wanted = true): void {
  useEffect(() => {
    if (wanted && hasNextPage && !isFetching && !error) void fetchNextPage();
  });
}
