import { useEffect } from 'react';

/** The part of a TanStack infinite query that a list needs. */
export interface Paging {
  isPending: boolean;
  isFetching: boolean;
  isPlaceholderData: boolean;
  isFetchNextPageError: boolean;
  hasNextPage: boolean;
  error: Error | null;
  fetchNextPage: () => unknown;
  refetch: () => unknown;
}

export const unpaged: Paging = {
  isPending: false,
  isFetching: false,
  isPlaceholderData: false,
  isFetchNextPageError: false,
  hasNextPage: false,
  error: null,
  fetchNextPage: () => undefined,
  refetch: () => undefined,
};

/** Paging for a list that is loaded in full. After a failed refetch the loaded rows stay. */
export function singlePage({
  data,
  error,
  isPending,
  refetch,
}: Pick<Paging, 'error' | 'isPending' | 'refetch'> & { data: unknown }): Paging {
  return { ...unpaged, isPending, refetch, error: data === undefined ? error : null };
}

/** Fetches one page after another while `wanted` is true and no request fails. */
export function useAutoPaging(
  { hasNextPage, isFetching, error, fetchNextPage }: Paging,
  wanted = true,
): void {
  useEffect(() => {
    if (wanted && hasNextPage && !isFetching && !error) void fetchNextPage();
  });
}
