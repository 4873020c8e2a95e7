import { type RefObject, useLayoutEffect, useRef } from 'react';

const storageKey = 'strata:scroll';
const mostKept = 50;

function keptOffsets(): [string, number][] {
  try {
    return JSON.parse(sessionStorage.getItem(storageKey) ?? '[]') as [string, number][];
  } catch {
    return [];
  }
}

function keepOffset(list: string, offset: number): void {
  const others = keptOffsets().filter(([name]) => name !== list);
  try {
    sessionStorage.setItem(storageKey, JSON.stringify([[list, offset], ...others].slice(0, mostKept)));
  } catch {
    // Without storage the list just opens at its top.
  }
}

/** Returns a list to where it was left. A place beyond the loaded rows is approached page by page. */
export function useKeptScroll(
  scroller: RefObject<HTMLElement | null>,
  list: string | undefined,
  rowCount: number,
  complete: boolean,
): void {
  const wanted = useRef<number>(undefined);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || list === undefined) return;
    wanted.current = keptOffsets().find(([name]) => name === list)?.[1] ?? 0;
    const listening = new AbortController();
    const { signal } = listening;
    element.addEventListener('scroll', () => wanted.current ?? keepOffset(list, element.scrollTop), {
      signal,
    });
    for (const takeOver of ['wheel', 'pointerdown', 'keydown']) {
      element.addEventListener(takeOver, () => (wanted.current = undefined), { signal, passive: true });
    }
    return () => listening.abort();
  }, [scroller, list]);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || list === undefined || wanted.current === undefined) return;
    element.scrollTo({ top: wanted.current });
    if (complete || element.scrollTop >= wanted.current - 1) wanted.current = undefined;
  }, [scroller, list, rowCount, complete]);
}
