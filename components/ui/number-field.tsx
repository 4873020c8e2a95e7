import type { ReactNode } from 'react';
import { TextField } from './fields';

interface NumberFieldProps {
  label: string;
  hint?: string;
  placeholder?: string;
  /** Undefined while it is empty. */
  value: number | undefined;
  onChange: (value: number | undefined) => void;
}

/** A whole number from zero up. */
export function NumberField({ value, onChange, ...field }: NumberFieldProps): ReactNode {
  return (
    <TextField
      {...field}
      inputMode="numeric"
      value={String(value ?? '')}
      onChange={(typed) => /^\d{0,15}$/.test(typed) && onChange(typed === '' ? undefined : Number(typed))}
    />
  );
}
