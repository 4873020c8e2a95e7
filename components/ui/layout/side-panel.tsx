import clsx from 'clsx';
import { Maximize2, Minimize2, X } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { Button } from '../button';

/** A page with room for the side panel. Where the panel covers the page, screen readers get only its heading. */
export function WithSidePanel({ panel, children }: { panel: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="group/split relative flex min-h-0 flex-1">
      <div
        className={clsx(
          '@container flex min-w-0 flex-1 flex-col group-has-data-expanded/split:invisible [&_h1]:visible',
          panel && 'max-xl:invisible',
        )}
      >
        {children}
      </div>
      {panel}
    </div>
  );
}

interface SidePanelProps {
  title: ReactNode;
  subtitle?: ReactNode;
  /** Opens the panel expanded, unless the user has chosen its width. */
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}

export function SidePanel({ title, subtitle, wide = false, onClose, children }: SidePanelProps): ReactNode {
  const id = useId();
  const panel = useRef<HTMLElement>(null);
  const [chosen, setExpanded] = useState<boolean>();
  const expanded = chosen ?? wide;
  useEffect(() => {
    const opener = document.activeElement;
    panel.current?.focus({ preventScroll: true });
    return () => {
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }, []);
  return (
    <section
      ref={panel}
      tabIndex={-1}
      aria-labelledby={id}
      data-panel
      data-expanded={expanded || undefined}
      className={clsx(
        '@container absolute inset-0 z-20 flex flex-col overflow-y-auto bg-surface outline-none',
        !expanded && 'xl:static xl:w-130 xl:shrink-0 xl:border-l',
      )}
      onKeyDown={(event) => {
        // An open menu, dialog or tooltip has already handled Escape and prevented the default.
        if (event.key === 'Escape' && !event.defaultPrevented) onClose();
      }}
    >
      <header className="flex items-start gap-1 py-3 pr-3 pl-4">
        <div className="min-w-0 flex-1">
          <h2 id={id} className="line-clamp-2 text-base leading-7 font-semibold tracking-tight wrap-anywhere">
            {title}
          </h2>
          <div className="flex min-h-5 flex-wrap items-center gap-x-2 gap-y-1 text-xs text-muted">
            {subtitle}
          </div>
        </div>
        <Button
          tone="quiet"
          small
          icon={expanded ? Minimize2 : Maximize2}
          label={expanded ? 'Narrow the panel' : 'Widen the panel'}
          className="max-xl:hidden"
          onClick={() => setExpanded(!expanded)}
        />
        <Button tone="quiet" small icon={X} label="Close the panel" onClick={onClose} />
      </header>
      {children}
    </section>
  );
}
