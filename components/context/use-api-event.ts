import { useEffect, useEffectEvent } from 'react';
import { apiEvents } from '@/lib/client/api';

export function useApiEvent(
  name: 'warning' | 'unauthenticated' | 'code',
  listener: (event: Event) => void,
): void {
  const heard = useEffectEvent(listener);
  useEffect(() => {
    const hear = (event: Event): void => heard(event);
    apiEvents.addEventListener(name, hear);
    return () => apiEvents.removeEventListener(name, hear);
  }, [name]);
}
