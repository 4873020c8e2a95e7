import { type RefCallback, useCallback, useState } from 'react';

/** An element's width in pixels, which is zero until it is laid out. */
export function useWidth(): [RefCallback<HTMLElement>, number] {
  const [width, setWidth] = useState(0);
  const measured = useCallback((element: HTMLElement | null) => {
    const measure = (): void => setWidth(element?.clientWidth ?? 0);
    const resizes = new ResizeObserver(measure);
    measure();
    if (element) resizes.observe(element);
    return () => resizes.disconnect();
  }, []);
  return [measured, width];
}
