import type { ReactNode } from 'react';

/** The top bar of a page: its title and its actions. */
export function PageHeader({ children, actions }: { children: ReactNode; actions?: ReactNode }): ReactNode {
  return (
    <header className="flex min-h-13 shrink-0 items-center gap-3 border-b px-4 py-2">
      <div className="min-w-0 flex-1 text-[15px] font-semibold tracking-tight">{children}</div>
      {actions && <div className="flex gap-2">{actions}</div>}
    </header>
  );
}
