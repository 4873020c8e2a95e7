import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { inputClass } from '@/components/ui/fields';

const typingPauseMs = 200;

/** Asks storage for the names that start so, which finds what is not loaded too. */
export function NameFilter(): ReactNode {
  const { view, go } = useOpenBucket();
  const input = useRef<HTMLInputElement>(null);
  const pause = useRef<ReturnType<typeof setTimeout>>(undefined);
  const sent = useRef<string>(undefined);
  useEffect(() => {
    // The address leads, except that its echo of this field must not undo what was typed since.
    if (input.current && view.filter !== sent.current) input.current.value = view.filter ?? '';
    sent.current = view.filter;
  }, [view.filter]);
  useEffect(() => () => clearTimeout(pause.current), []);
  return (
    <div className="relative min-w-0 flex-1 @xl:w-48 @xl:flex-none @4xl:w-64">
      <Search className="pointer-events-none absolute top-1.75 left-2 size-3.5 text-muted" />
      <input
        ref={input}
        type="search"
        aria-label="Filter by the start of the name"
        placeholder="Name starts with…"
        autoCapitalize="none"
        spellCheck={false}
        className={`${inputClass} h-7! pl-7 text-[13px]`}
        onChange={({ target }) => {
          clearTimeout(pause.current);
          pause.current = setTimeout(() => {
            sent.current = target.value || undefined;
            go({ filter: sent.current }, 'replace');
          }, typingPauseMs);
        }}
      />
    </div>
  );
}
