import { Check, Copy } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { Button } from '../button';
import { inputClass } from './fields';

async function copyFrom(input: HTMLInputElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(input.value);
    return true;
  } catch {
    // Pages on plain HTTP have no `navigator.clipboard`, but may still copy a selection.
    input.select();
    return document.execCommand('copy');
  }
}

export function CopyField({
  label,
  value,
  autoFocus,
  copyOnMount,
}: {
  label: string;
  value: string;
  autoFocus?: boolean;
  /** Copies a value that a click has just created. If the browser refuses, the user can still use the button. */
  copyOnMount?: boolean;
}): ReactNode {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [attempt, setAttempt] = useState<{ value: string; copied: boolean }>();
  const copied = attempt?.value === value ? attempt.copied : undefined;
  const copy = async (): Promise<void> => {
    if (input.current) setAttempt({ value, copied: await copyFrom(input.current) });
  };
  useEffect(() => {
    if (copyOnMount && input.current)
      void copyFrom(input.current).then((done) => done && setAttempt({ value, copied: true }));
  }, [copyOnMount, value]);
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <label htmlFor={id} className="text-[13px] font-medium">
        {label}
      </label>
      <div className="flex gap-2">
        <input
          id={id}
          ref={input}
          readOnly
          value={value}
          onFocus={(event) => event.target.select()}
          className={`${inputClass} font-mono text-xs`}
        />
        <Button
          tone="primary"
          icon={copied ? Check : Copy}
          className="w-24"
          autoFocus={autoFocus}
          onClick={() => void copy()}
        >
          {copied ? 'Copied' : 'Copy'}
        </Button>
      </div>
      <p role="status" className={copied === false ? 'text-xs text-danger' : 'sr-only'}>
        {copied && 'Copied to the clipboard.'}
        {copied === false && 'The browser refused to copy. The text is selected: copy it with the keyboard.'}
      </p>
    </div>
  );
}
