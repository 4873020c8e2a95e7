import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ContentSource } from '@/lib/client/content-source';

/** Something read from one revision's bytes. It never goes stale, and is dropped with its view, since it can be large. */
export function useRead<Data>(
  { rawUrl, revision }: ContentSource,
  what: unknown[],
  read: (signal: AbortSignal) => Promise<Data>,
): UseQueryResult<Data> {
  return useQuery({
    queryKey: ['read', rawUrl, revision, ...what],
    queryFn: ({ signal }) => read(signal),
    staleTime: Infinity,
    gcTime: 0,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  });
}
