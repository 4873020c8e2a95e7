import { type ReactNode, useId } from 'react';

/** One titled box among several on a page. */
export function Card({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <section
      aria-labelledby={id}
      data-padded
      data-card
      className="grid min-w-0 grid-cols-1 content-start gap-3 rounded-md border p-4"
    >
      <div className="flex items-center justify-between gap-3">
        <h2 id={id} className="eyebrow">
          {title}
        </h2>
        {action && <div className="-my-1 flex gap-2">{action}</div>}
      </div>
      {children}
    </section>
  );
}
