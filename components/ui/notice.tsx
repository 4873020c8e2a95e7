import clsx from 'clsx';
import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const tones = {
  neutral: { Icon: Info, box: 'bg-sunken', icon: 'text-muted' },
  notice: { Icon: TriangleAlert, box: 'border-notice/25 bg-notice-soft', icon: 'text-notice' },
  danger: { Icon: CircleAlert, box: 'border-danger/25 bg-danger-soft', icon: 'text-danger' },
};

interface NoticeProps {
  tone?: keyof typeof tones;
  /** Announces it to screen readers. Use it for the result of an action. */
  alert?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = 'neutral', alert, action, children }: NoticeProps): ReactNode {
  const { Icon, box, icon } = tones[tone];
  return (
    <div
      role={alert ? 'alert' : undefined}
      className={clsx('flex items-start gap-2.5 rounded-md border px-3 py-2.5 text-[13px] leading-5', box)}
    >
      <Icon className={clsx('mt-0.5', icon)} />
      <div className="flex min-w-0 flex-1 flex-wrap items-start gap-x-4 gap-y-2.5">
        <div className="min-w-0 grow basis-48 wrap-anywhere">{children}</div>
        {action && <div className="-my-1 -mr-1.5">{action}</div>}
      </div>
    </div>
  );
}

/** A full-width warning about the text or table next to it. */
export function NoticeStrip({ children }: { children: ReactNode }): ReactNode {
  return <p className="shrink-0 bg-notice-soft px-4 py-1.5 text-xs wrap-anywhere text-notice">{children}</p>;
}
