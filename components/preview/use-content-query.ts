import { useQuery, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import type { ContentSource } from '@/lib/client/content-source';
import { readWindow } from '@/lib/client/preview/text-window';
import { MiB } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import type { ViewProps } from './view-props';

/**
 * A query that reads from one revision's bytes. It never goes stale. It can be large, so it leaves the cache with
 * its view.
 */
export function useContentQuery<Data>(
  { rawUrl, revision }: ContentSource,
  what: unknown[],
  read: (signal: AbortSignal) => Promise<Data>,
): UseQueryResult<Data> {
  const queryClient = useQueryClient();
  return useQuery({
    queryKey: ['read', rawUrl, revision, ...what],
    queryFn: ({ signal }) =>
      read(signal).catch((error: unknown) => {
        // The file was replaced. Its new details lead to a preview of the new revision.
        if (isProblem(error, 'stale'))
          void queryClient.invalidateQueries({
            queryKey: ['contents'],
            predicate: ({ queryKey }) => queryKey[3] === 'object',
          });
        throw error;
      }),
    staleTime: Infinity,
    gcTime: 0,
    structuralSharing: false,
    // One part of a file stays while the next loads, but it never stands in for another file or revision.
    placeholderData: (previous, query) =>
      query?.queryKey[1] === rawUrl && query.queryKey[2] === revision ? previous : undefined,
  });
}

/** Reads the start of a text, up to the size that a view can render. */
export function useTextStart(
  { content, encoding }: ViewProps,
  maxMiB: number,
): UseQueryResult<{ text: string; cut: boolean }> {
  return useContentQuery(content.source, ['start', encoding, maxMiB], async () => {
    const { text, to } = await readWindow(content, encoding, { from: 0 }, maxMiB * MiB);
    return { text, cut: to < content.size };
  });
}
