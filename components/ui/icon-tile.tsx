import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

/** The icon in a tile that heads a connection, a summary or an empty state. */
export function IconTile({ icon: Icon }: { icon: LucideIcon }): ReactNode {
  return (
    <div className="grid size-9 shrink-0 place-items-center rounded-md border bg-sunken text-secondary">
      <Icon />
    </div>
  );
}
