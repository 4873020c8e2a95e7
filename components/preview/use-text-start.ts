import type { UseQueryResult } from '@tanstack/react-query';
import { readWindow } from '@/lib/client/preview/text-window';
import { MiB } from '@/lib/model/objects/parts';
import { useRead } from './use-content-query';
import type { ViewProps } from './view-props';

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
