import type { ReactNode } from 'react';

/** The bar above a table. */
export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex min-h-11 shrink-0 flex-wrap items-center gap-2 border-b px-4 py-2">{children}</div>
  );
}
