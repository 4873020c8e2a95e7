import type { ReactNode } from 'react';
import { TextField } from '@/components/ui/form/fields';

interface FieldProps {
  label: string;
  autoFocus?: boolean;
  value: string;
  onChange: (value: string) => void;
}

export function PasswordField(props: FieldProps): ReactNode {
  return <TextField {...props} type="password" autoComplete="current-password" required />;
}

export function NewPasswordField(props: FieldProps): ReactNode {
  return (
    <TextField
      {...props}
      type="password"
      autoComplete="new-password"
      required
      minLength={12}
      hint="12 characters or more."
    />
  );
}

export function CodeField(props: FieldProps & { hint: string; required: boolean }): ReactNode {
  return <TextField {...props} autoComplete="one-time-code" className="font-mono tracking-wider" />;
}
