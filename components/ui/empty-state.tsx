import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconTile } from './icon-tile';

interface EmptyStateProps {
  icon: LucideIcon;
  /** One sentence. */
  text: ReactNode;
  /** The next step. */
  children?: ReactNode;
}

export function EmptyState({ icon, text, children }: EmptyStateProps): ReactNode {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center gap-4 px-6 py-14 text-center">
      <IconTile icon={icon} />
      <p className="text-balance wrap-anywhere text-secondary">{text}</p>
      {children && <div className="flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}
