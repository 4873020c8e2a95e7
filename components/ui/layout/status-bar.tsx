import type { ReactNode } from 'react';

/** The bar under a list or a text, for its status and controls. */
export function StatusBar({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex min-h-9.5 shrink-0 flex-wrap items-center gap-x-2 border-t pr-3 pl-4 text-xs text-muted *:my-1">
      {children}
    </div>
  );
}
