import { type RefObject, useLayoutEffect, useRef } from 'react';

const storageKey = 'strata:scroll';
const maxEntries = 50;

function savedOffsets(): [string, number][] {
  try {
    return JSON.parse(sessionStorage.getItem(storageKey) ?? '[]') as [string, number][];
  } catch {
    return [];
  }
}

function saveOffset(list: string, offset: number): void {
  const others = savedOffsets().filter(([name]) => name !== list);
  try {
    sessionStorage.setItem(storageKey, JSON.stringify([[list, offset], ...others].slice(0, maxEntries)));
  } catch {
    // Without storage the list just opens at its top.
  }
}

/** Restores a list's scroll position. If that is beyond the loaded rows, it scrolls further as each page loads. */
export function useScrollRestoration(
  scroller: RefObject<HTMLElement | null>,
  list: string | undefined,
  rowCount: number,
  complete: boolean,
): void {
  const wanted = useRef<number>(undefined);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || list === undefined) return;
    wanted.current = savedOffsets().find(([name]) => name === list)?.[1] ?? 0;
    const listening = new AbortController();
    const { signal } = listening;
    element.addEventListener('scroll', () => wanted.current ?? saveOffset(list, element.scrollTop), {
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
