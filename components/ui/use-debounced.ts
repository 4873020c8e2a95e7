import { useEffect, useState } from 'react';

export const typingPauseMs = 200;

/** A typed text, as it was when the typing last paused. */
export function useDebounced(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const pause = setTimeout(setSettled, typingPauseMs, text);
    return () => clearTimeout(pause);
  }, [text]);
  return settled;
}
