import clsx from 'clsx';
import type { ReactNode } from 'react';

export function Avatar({ name, muted }: { name: string; muted?: boolean }): ReactNode {
  return (
    <span
      aria-hidden
      className={clsx(
        'grid size-7 shrink-0 place-items-center rounded-full text-xs font-semibold uppercase',
        muted ? 'bg-hover text-muted' : 'bg-accent-soft text-accent',
      )}
    >
      {[...name][0]}
    </span>
  );
}
