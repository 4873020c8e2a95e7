import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../button';

/** Content that another feature adds to the tray. */
export interface TrayPart {
  summary: string;
  content: ReactNode;
}

interface TrayProps {
  label: string;
  /** Screen readers announce every change, so it must not contain rapidly changing figures. */
  summary: string;
  /** Progress figures and actions, beside the summary. */
  aside?: ReactNode;
  children: ReactNode;
}

/** Shows work in progress. It is docked below the page, so it covers nothing. */
export function Tray({ label, summary, aside, children }: TrayProps): ReactNode {
  const [open, setOpen] = useState(true);
  return (
    <section
      aria-label={label}
      className="flex max-h-[55dvh] shrink-0 flex-col border-t border-stroke-strong"
    >
      <div className="flex h-10 shrink-0 items-center gap-3 bg-sunken pr-3 pl-4">
        <p role="status" className="mr-auto truncate text-[13px] font-medium">
          {summary}
        </p>
        {aside}
        <Button
          tone="quiet"
          small
          icon={open ? ChevronDown : ChevronUp}
          label={open ? 'Fold the tray' : 'Unfold the tray'}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        />
      </div>
      {open && children}
    </section>
  );
}

/** Holds one table of the tray. Each has its own height limit, so that a long table cannot hide another. */
export function TrayList({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex max-h-[min(12rem,25dvh)] min-h-17 flex-col">{children}</div>;
}
