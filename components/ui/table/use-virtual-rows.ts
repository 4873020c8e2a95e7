import { defaultRangeExtractor, useVirtualizer, type VirtualItem } from '@tanstack/react-virtual';
import { type ComponentProps, type KeyboardEvent, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { type Paging, useAutoPaging } from './paging';
import { useScrollRestoration } from './use-scroll-restoration';

interface Layout {
  count: number;
  lineHeight: number;
  /** More than one in a grid. */
  perLine?: number;
  paging: Paging;
  /** Identifies this list, so that Back and reload restore its scroll position. */
  scrollKey?: string;
  /** Called when the arrow keys move the focus from one entry to another. */
  onStep?: (from: number, to: number, withShift: boolean) => void;
}

interface VirtualRows {
  scroller: ComponentProps<'div'>;
  visibleLines: VirtualItem[];
  height: number;
  complete: boolean;
  /** The ref of a line whose height depends on its content. The line needs `data-index`. */
  measure: (line: HTMLElement | null) => void;
}

const entriesAhead = 50;

const indexAround = (target: EventTarget): number | undefined => {
  const index =
    target instanceof Element ? target.closest<HTMLElement>('[data-entry]')?.dataset.entry : undefined;
  return index === undefined ? undefined : Number(index);
};

/**
 * Renders only the visible lines, fetches pages ahead of the scroll position, and moves between entries
 * (`data-entry`) by keyboard.
 */
export function useVirtualRows({
  count,
  lineHeight,
  perLine = 1,
  paging,
  scrollKey,
  onStep,
}: Layout): VirtualRows {
  const ref = useRef<HTMLDivElement>(null);
  const [focused, setFocused] = useState<number>();
  const lines = Math.ceil(count / perLine);
  // eslint-disable-next-line react-hooks/incompatible-library -- Nothing that it returns is memoised.
  const virtualizer = useVirtualizer({
    count: lines,
    getScrollElement: () => ref.current,
    estimateSize: () => lineHeight,
    overscan: perLine > 1 ? 1 : 8,
    // The focused line stays rendered, or the focus would be lost.
    rangeExtractor: (range) => {
      const kept = focused !== undefined && focused < count ? [Math.floor(focused / perLine)] : [];
      return [...new Set([...defaultRangeExtractor(range), ...kept])].sort((a, b) => a - b);
    },
  });
  const visibleLines = virtualizer.getVirtualItems();
  const { hasNextPage, isPlaceholderData, isPending } = paging;
  const complete = !isPending && !hasNextPage;
  useScrollRestoration(ref, isPlaceholderData || isPending ? undefined : scrollKey, lines, complete);
  // A page can be short or empty before the end, so fetching continues until the entries fill the view.
  useAutoPaging(paging, (visibleLines.at(-1)?.index ?? 0) * perLine + entriesAhead >= count);
  const onKeyDown = (event: KeyboardEvent<HTMLDivElement>): void => {
    const from = indexAround(event.target);
    const page = perLine * Math.max(1, Math.floor(event.currentTarget.clientHeight / lineHeight) - 1);
    const sideways = perLine > 1 && { ArrowLeft: -1, ArrowRight: 1 };
    const steps: Record<string, number | undefined> = {
      ...{ ArrowUp: -perLine, ArrowDown: perLine, PageUp: -page, PageDown: page, Home: -count, End: count },
      ...sideways,
    };
    const step = steps[event.key];
    if (from === undefined || step === undefined || event.defaultPrevented || event.altKey) return;
    if (!event.currentTarget.querySelector('.row-link')) return;
    event.preventDefault();
    const to = Math.max(0, Math.min(count - 1, from + step));
    flushSync(() => setFocused(to));
    const entry = ref.current?.querySelector(`[data-entry="${to}"]`);
    entry?.scrollIntoView({ block: 'nearest' });
    entry?.querySelector<HTMLElement>('.row-link, button')?.focus({ preventScroll: true });
    onStep?.(from, to, event.shiftKey);
  };
  return {
    scroller: { ref, onKeyDown, onFocus: ({ target }) => setFocused(indexAround(target) ?? focused) },
    visibleLines,
    height: virtualizer.getTotalSize(),
    complete,
    measure: virtualizer.measureElement,
  };
}
