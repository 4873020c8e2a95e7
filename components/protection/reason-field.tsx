import type { ReactNode } from 'react';
import { TextField } from '@/components/ui/form/fields';

export function ReasonField(props: {
  value: string;
  required: boolean;
  onChange: (value: string) => void;
}): ReactNode {
  return (
    <TextField
      {...props}
      label={props.required ? 'Reason' : 'Reason (optional)'}
      hint="For example, a case number. The reason is recorded in the audit log."
      maxLength={1000}
      pattern=".*\S.*"
    />
  );
}
