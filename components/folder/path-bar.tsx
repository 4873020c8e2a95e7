import { useMutation, useQueryClient } from '@tanstack/react-query';
import { TextCursorInput } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { inputClass } from '@/components/ui/form/fields';
import { useShortcuts } from '@/components/ui/use-shortcuts';
import { Breadcrumb } from './breadcrumb';
import { resolvePath } from './resolve-path';
import type { Dragging } from './use-drag-to-move';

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
export function PathBar({ dragging }: { dragging: Dragging }): ReactNode {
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
