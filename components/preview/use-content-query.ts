import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ContentSource } from '@/lib/client/content-source';
import { readWindow } from '@/lib/client/preview/text-window';
import { MiB } from '@/lib/model/objects/parts';
import type { ViewProps } from './view-props';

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

/** As much of a text as a view can lay out. */
export function useTextStart(
  { content, encoding }: ViewProps,
  mostMiB: number,
): UseQueryResult<{ text: string; cut: boolean }> {
  return useRead(content.source, ['start', encoding, mostMiB], async () => {
    const { text, to } = await readWindow(content, encoding, { from: 0 }, mostMiB * MiB);
    return { text, cut: to < content.size };
  });
}
