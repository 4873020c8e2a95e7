import { type ReactNode, useState } from 'react';
import { TextField } from '../form/fields';
import { FormDialog, type FormDialogProps } from './dialog';

interface ConfirmProps extends FormDialogProps {
  /** The consequence, in numbers and exact times. */
  description: ReactNode;
  /** What has to be typed first, where the action cannot be undone. */
  typed?: string;
}

/** The one confirmation. */
export function Confirm({ typed, danger = true, blockedBy, children, ...dialog }: ConfirmProps): ReactNode {
  const [text, setText] = useState('');
  // A keyboard gives one form of an accented letter, whichever form the name holds.
  const matches = typed === undefined || text.normalize() === typed.normalize();
  return (
    <FormDialog
      {...dialog}
      danger={danger}
      blockedBy={blockedBy ?? (matches ? undefined : `Type ${typed} to confirm.`)}
    >
      {children}
      {typed !== undefined && (
        <TextField
          label={
            <>
              Type{' '}
              <span className="rounded-sm bg-hover px-1 py-0.5 font-mono whitespace-pre-wrap">{typed}</span>{' '}
              to confirm
            </>
          }
          value={text}
          onChange={setText}
        />
      )}
    </FormDialog>
  );
}
