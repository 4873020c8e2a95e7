import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

/** A collapsible section for rarely used fields. Its parent draws the border. */
export function Disclosure({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    // The browser cannot focus an invalid field inside a collapsed section.
    <details open={open} className="group" onInvalid={({ currentTarget }) => (currentTarget.open = true)}>
      <summary className="flex h-9 list-none items-center gap-2 px-3 text-[13px] font-medium -outline-offset-2 select-none">
        <ChevronRight className="text-muted group-open:rotate-90" />
        {title}
      </summary>
      <div className="grid grid-cols-1 gap-3 px-3 pt-1 pb-3">{children}</div>
    </details>
  );
}
