import clsx from 'clsx';
import { type ReactNode, useId } from 'react';
import { FieldNote, inputClass, noteProps } from './fields';

interface LinesFieldProps {
  label: string;
  hint: string;
  placeholder?: string;
  name?: string;
  problem?: string;
  value: string;
  onChange: (value: string) => void;
}

/** A multi-line text field without spell checking or capitalisation. */
export function LinesField({ label, hint, problem, onChange, ...rest }: LinesFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <label htmlFor={id} className="text-[13px] font-medium">
        {label}
      </label>
      <textarea
        id={id}
        rows={3}
        autoCapitalize="none"
        spellCheck={false}
        {...noteProps(id, hint, problem)}
        className={clsx(inputClass, 'h-auto py-1.5 font-mono text-xs leading-5')}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
      <FieldNote id={id} hint={hint} problem={problem} />
    </div>
  );
}
