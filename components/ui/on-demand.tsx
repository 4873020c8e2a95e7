import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { Skeleton } from './loaded';

/** A component whose code is fetched when it is first shown. A dialog passes `null` as what stands in until then. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  meanwhile: ReactNode = <Skeleton />,
): ComponentType<Props> {
  const Lazy = lazy(async () => ({ default: await load() }));
  return function OnDemand(props) {
    return (
      <Suspense fallback={meanwhile}>
        <Lazy {...props} />
      </Suspense>
    );
  };
}
