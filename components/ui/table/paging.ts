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

/** For a list that is read whole. What was loaded stays through a failed refresh. */
export function inOnePage({
  data,
  error,
  isPending,
  refetch,
}: Pick<Paging, 'error' | 'isPending' | 'refetch'> & { data: unknown }): Paging {
  return { ...unpaged, isPending, refetch, error: data === undefined ? error : null };
}

/** Asks for one page after another, for as long as more are wanted and nothing fails. */
export function useReadOn({ hasNextPage, isFetching, error, fetchNextPage }: Paging, wanted = true): void {
  useEffect(() => {
    if (wanted && hasNextPage && !isFetching && !error) void fetchNextPage();
  });
}
