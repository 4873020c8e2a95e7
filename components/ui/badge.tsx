import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

const tones = {
  neutral: 'bg-hover text-secondary',
  accent: 'bg-accent-soft text-accent',
  notice: 'bg-notice-soft text-notice',
  danger: 'bg-danger-soft text-danger',
};

export type BadgeTone = keyof typeof tones;

interface BadgeProps {
  tone?: BadgeTone;
  icon?: LucideIcon;
  /** Text is required, so that colour is never the only signal. */
  children: string;
}

export function Badge({ tone = 'neutral', icon: Icon, children }: BadgeProps): ReactNode {
  return (
    <span
      className={clsx(
        'inline-flex h-5 shrink-0 items-center gap-1 rounded-sm px-1.5 text-xs font-medium whitespace-nowrap inset-ring inset-ring-current/15',
        tones[tone],
      )}
    >
      {Icon && <Icon className="size-3" />}
      {children}
    </span>
  );
}
