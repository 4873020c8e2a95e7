import clsx from 'clsx';
import type { ReactNode } from 'react';

export function Section({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section data-padded className="grid grid-cols-1 gap-3 border-b p-4 last:border-b-0">
      <div className="flex items-center justify-between gap-3">
        <h3 className="eyebrow">{title}</h3>
        {action && <div className="-my-1 flex">{action}</div>}
      </div>
      {children}
    </section>
  );
}

/** Names and values in two columns. */
export function Facts({ children }: { children: ReactNode }): ReactNode {
  return (
    <dl className="grid grid-cols-[6.5rem_minmax(0,1fr)] @md:grid-cols-[8.5rem_minmax(0,1fr)] gap-x-3 gap-y-2 text-[13px] leading-5">
      {children}
    </dl>
  );
}

export function Fact({
  name,
  mono,
  children,
}: {
  name: string;
  mono?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <dt className="wrap-anywhere text-muted">{name}</dt>
      <dd className={clsx('whitespace-pre-wrap wrap-anywhere', mono && 'font-mono text-xs leading-5')}>
        {children}
      </dd>
    </>
  );
}
