import { useSyncExternalStore } from 'react';

const tickMs = 5000;
const listeners = new Set<() => void>();
let timer: ReturnType<typeof setInterval> | undefined;

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  timer ??= setInterval(() => listeners.forEach((notify) => notify()), tickMs);
  return () => {
    listeners.delete(listener);
    if (listeners.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  };
}

const tick = (): number => Math.floor(Date.now() / tickMs);

/** The time, to within a few seconds, on one timer for the whole page. */
export function useNow(): Date {
  return new Date(useSyncExternalStore(subscribe, tick, tick) * tickMs);
}
