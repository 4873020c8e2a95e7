import type { ReactNode } from 'react';
import { TextField } from './fields';

interface NumberFieldProps {
  label: string;
  hint?: string;
  name?: string;
  problem?: string;
  placeholder?: string;
  /** For a limit: zero is refused, and an empty field means no limit. */
  positive?: boolean;
  /** Undefined while it is empty. */
  value: number | undefined;
  onChange: (value: number | undefined) => void;
}

/** A whole number from zero up. */
export function NumberField({ value, positive, problem, onChange, ...field }: NumberFieldProps): ReactNode {
  return (
    <TextField
      {...field}
      inputMode="numeric"
      problem={positive && value === 0 ? 'Enter 1 or more, or leave it empty.' : problem}
      value={String(value ?? '')}
      onChange={(typed) => /^\d{0,15}$/.test(typed) && onChange(typed === '' ? undefined : Number(typed))}
    />
  );
}
