import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

/** A short list that is not paged. In a card it must come last, and takes the full width. `empty` is one sentence. */
export function Items({
  label,
  empty,
  children,
}: {
  label: string;
  empty?: string;
  children: ReactNode[];
}): ReactNode {
  if (children.length === 0) {
    return <p className="rounded-md border border-dashed px-3 py-2.5 text-[13px] text-muted">{empty}</p>;
  }
  return (
    <ul
      aria-label={label}
      className="divide-y rounded-md border in-data-card:-mx-4 in-data-card:-mb-4 in-data-card:rounded-none in-data-card:border-x-0 in-data-card:border-b-0"
    >
      {children}
    </ul>
  );
}

interface ItemProps {
  icon: LucideIcon;
  title: ReactNode;
  note?: ReactNode;
  /** The item's actions. */
  children?: ReactNode;
}

export function Item({ icon: Icon, title, note, children }: ItemProps): ReactNode {
  return (
    <li className="flex min-h-11 flex-wrap items-center justify-end gap-x-3 gap-y-2 py-2 pr-2 pl-3 in-data-card:px-4">
      <Icon className="text-muted" />
      <div className="min-w-0 grow basis-40 wrap-anywhere">
        <div className="flex flex-wrap items-center gap-x-2 text-[13px] leading-5 font-medium">{title}</div>
        {note && <p className="text-xs text-muted">{note}</p>}
      </div>
      {children}
    </li>
  );
}
