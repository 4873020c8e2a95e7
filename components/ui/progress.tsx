import type { ReactNode } from 'react';

export function Progress({ label, done, total }: { label: string; done: number; total: number }): ReactNode {
  const percent = total > 0 ? Math.floor((100 * done) / total) : 0;
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className="h-1 w-full rounded-full bg-stroke"
    >
      <div className="h-full rounded-full bg-accent" style={{ width: `${percent}%` }} />
    </div>
  );
}
