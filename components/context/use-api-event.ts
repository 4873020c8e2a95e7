import { useEffect, useEffectEvent } from 'react';
import { apiEvents } from '@/lib/client/api';

export function useApiEvent(
  name: 'warning' | 'unauthenticated' | 'code',
  listener: (event: Event) => void,
): void {
  const onEvent = useEffectEvent(listener);
  useEffect(() => {
    const handle = (event: Event): void => onEvent(event);
    apiEvents.addEventListener(name, handle);
    return () => apiEvents.removeEventListener(name, handle);
  }, [name]);
}
