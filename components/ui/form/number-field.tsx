import type { ReactNode } from 'react';
import { TextField } from './fields';

interface NumberFieldProps {
  label: string;
  hint?: string;
  placeholder?: string;
  /** For a limit: zero is refused, and an empty field means no limit. */
  positive?: boolean;
  /** Undefined while it is empty. */
  value: number | undefined;
  onChange: (value: number | undefined) => void;
}

/** A whole number from zero up. */
export function NumberField({ value, positive, onChange, ...field }: NumberFieldProps): ReactNode {
  return (
    <TextField
      {...field}
      inputMode="numeric"
      problem={positive && value === 0 ? 'Give 1 or more, or leave it empty.' : undefined}
      value={String(value ?? '')}
      onChange={(typed) => /^\d{0,15}$/.test(typed) && onChange(typed === '' ? undefined : Number(typed))}
    />
  );
}
