import type { ReactNode } from 'react';

export function Logo(): ReactNode {
  return (
    <span className="inline-flex items-center gap-2 text-[15px] font-semibold tracking-tight">
      <svg viewBox="0 0 20 18" aria-hidden className="w-4.5 fill-accent">
        <rect x="5" width="15" height="4.5" rx="1.5" />
        <rect x="2.5" y="6.75" width="15" height="4.5" rx="1.5" opacity=".65" />
        <rect y="13.5" width="15" height="4.5" rx="1.5" opacity=".35" />
      </svg>
      Strata
    </span>
  );
}
