import { useEffect, useRef } from 'react';

/** Gives each run of a task a signal, which aborts on `cancel` and when the component goes away. */
export function useCancellable(): { nextSignal: () => AbortSignal; cancel: () => void } {
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  return {
    nextSignal: () => (running.current = new AbortController()).signal,
    cancel: () => running.current?.abort(),
  };
}
