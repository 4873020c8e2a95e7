import Link from 'next/link';
import { type ReactNode, useEffect, useRef } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { intoFolder, useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { foldersAbove } from '@/lib/model/keys';
import type { Dragging } from './use-drag-to-move';

const crumbClass =
  'block max-w-64 @max-3xl:max-w-44 @max-md:max-w-28 truncate rounded-sm px-1 py-0.5 font-normal whitespace-pre text-muted -outline-offset-2 hover:text-content aria-[current]:font-semibold aria-[current]:text-content';

export function Breadcrumb({ dragging }: { dragging: Dragging }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const trail = useRef<HTMLOListElement>(null);
  // Where the path is too long to show, its end matters most.
  useEffect(() => {
    const list = trail.current;
    if (!list) return undefined;
    const resizes = new ResizeObserver(() => list.scrollTo({ left: list.scrollWidth }));
    resizes.observe(list);
    return () => resizes.disconnect();
  }, [view.prefix]);
  const folders = foldersAbove(view.prefix).slice(1);
  return (
    <nav aria-label="Path" className="min-w-0">
      <h1 className="sr-only">{view.prefix ? keyLabel(view.prefix) : bucket.bucket}</h1>
      <ol ref={trail} className="-ml-1 flex [scrollbar-width:none] items-center overflow-x-auto">
        <li>
          <Link href={`/#connection-${bucket.connection}`} prefetch={false} className={crumbClass}>
            {bucket.connection}
          </Link>
        </li>
        {['', ...folders].map((prefix) => (
          <li key={prefix} className="flex items-center">
            <span aria-hidden className="px-0.5 font-light text-muted">
              /
            </span>
            <ViewLink
              {...dragging.onto(prefix)}
              to={intoFolder(prefix)}
              aria-current={prefix === view.prefix ? 'page' : undefined}
              className={crumbClass}
            >
              <bdi>{prefix ? keyLabel(prefix) : bucket.bucket}</bdi>
            </ViewLink>
          </li>
        ))}
      </ol>
    </nav>
  );
}
