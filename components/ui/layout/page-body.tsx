import clsx from 'clsx';
import type { ReactNode } from 'react';

/** The scrolling body of a page that is not a table. It is focusable, so that the keyboard can scroll it. */
export function PageBody({
  label,
  className,
  children,
}: {
  label: string;
  className: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className="@container min-h-0 flex-1 overflow-y-auto -outline-offset-2"
    >
      <div data-padded className={clsx('mx-auto grid grid-cols-1 gap-4 p-4 @4xl:p-6', className)}>
        {children}
      </div>
    </div>
  );
}
