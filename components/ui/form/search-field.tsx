import clsx from 'clsx';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { typingPauseMs } from '../use-debounced';
import { inputClass } from './fields';

interface SearchFieldProps {
  label: string;
  placeholder: string;
  className: string;
  autoFocus?: boolean;
  value: string | undefined;
  /** Called once typing pauses. */
  onChange: (value: string | undefined) => void;
}

/** A filter whose value lives in the address. */
export function SearchField({ label, className, value, onChange, ...rest }: SearchFieldProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const pause = useRef<ReturnType<typeof setTimeout>>(undefined);
  const sent = useRef<string>(undefined);
  useEffect(() => {
    // The field follows the address, but its own change coming back must not overwrite what was typed since.
    if (input.current && value !== sent.current) input.current.value = value ?? '';
    sent.current = value;
  }, [value]);
  useEffect(() => () => clearTimeout(pause.current), []);
  return (
    <div className={clsx('relative min-w-0', className)}>
      <Search className="pointer-events-none absolute top-1.75 left-2 size-3.5 text-muted" />
      <input
        ref={input}
        type="search"
        aria-label={label}
        {...rest}
        autoCapitalize="none"
        spellCheck={false}
        className={`${inputClass} h-7! pl-7 text-[13px] text-ellipsis`}
        onKeyDown={({ key, currentTarget }) =>
          key === 'Escape' && currentTarget.value === '' && currentTarget.blur()
        }
        onChange={({ target }) => {
          clearTimeout(pause.current);
          pause.current = setTimeout(() => {
            sent.current = target.value || undefined;
            onChange(sent.current);
          }, typingPauseMs);
        }}
      />
    </div>
  );
}
