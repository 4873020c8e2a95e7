import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { Skeleton } from './loaded';

/** A component whose code is loaded when it is first rendered. A dialog passes `null` as the fallback. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  fallback: ReactNode = <Skeleton />,
): ComponentType<Props> {
  const Lazy = lazy(async () => ({ default: await load() }));
  return function OnDemand(props) {
    return (
      <Suspense fallback={fallback}>
        <Lazy {...props} />
      </Suspense>
    );
  };
}
