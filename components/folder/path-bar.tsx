import { useMutation, useQueryClient } from '@tanstack/react-query';
import { TextCursorInput } from 'lucide-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { intoFolder, useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { inputClass } from '@/components/ui/form/fields';
import { useShortcuts } from '@/components/ui/use-shortcuts';
import { bucketListPath } from '@/lib/client/address';
import { foldersAbove } from '@/lib/model/keys';
import { resolvePath } from './resolve-path';
import type { DragHandlers } from './use-drag-to-move';

const crumbClass =
  'block max-w-64 @max-3xl:max-w-44 @max-md:max-w-28 truncate rounded-sm px-1 py-0.5 font-normal whitespace-pre text-muted -outline-offset-2 hover:text-content aria-[current]:font-semibold aria-[current]:text-content';

function Breadcrumb({ dragging }: { dragging: DragHandlers }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const trail = useRef<HTMLOListElement>(null);
  // If the path is too long to show in full, its end stays visible.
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
          <Link href={bucketListPath(bucket.connection)} prefetch={false} className={crumbClass}>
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

function PathField({ onDone }: { onDone: () => void }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const [queryClient, router] = [useQueryClient(), useRouter()];
  const [typed, setTyped] = useState(`s3://${bucket.bucket}/${view.key ?? view.prefix}`);
  const visit = useMutation({
    mutationFn: async () => router.push(await resolvePath(queryClient, typed, bucket, view.at)),
    onSuccess: onDone,
  });
  return (
    <form className="relative font-normal" onSubmit={(event) => (event.preventDefault(), visit.mutate())}>
      <input
        autoFocus
        aria-label="Path"
        aria-invalid={visit.isError || undefined}
        autoCapitalize="none"
        spellCheck={false}
        value={typed}
        className={`${inputClass} font-mono text-[13px]`}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => (setTyped(target.value), visit.reset())}
        onBlur={() => document.hasFocus() && onDone()}
        onKeyDown={({ key }) => key === 'Escape' && onDone()}
      />
      {visit.error && (
        <p
          role="alert"
          className="absolute top-10 z-30 overlay px-3 py-2 text-[13px] tracking-normal text-danger"
        >
          {visit.error.message}
        </p>
      )}
    </form>
  );
}

/** The breadcrumb, which turns into a text field. */
export function PathBar({ dragging }: { dragging: DragHandlers }): ReactNode {
  const [typing, setTyping] = useState(false);
  useShortcuts({ g: () => setTyping(true) });
  if (typing) return <PathField onDone={() => setTyping(false)} />;
  return (
    <div className="group/path flex items-center">
      <Breadcrumb dragging={dragging} />
      <div className="flex flex-1 cursor-text" onClick={() => setTyping(true)}>
        <Button
          tone="quiet"
          small
          icon={TextCursorInput}
          label="Type a path"
          className="not-group-hover/path:not-focus-visible:pointer-fine:opacity-0"
        />
      </div>
    </div>
  );
}
