import { type ReactNode, useState } from 'react';
import { TextField } from '../form/fields';
import { FormDialog, type FormDialogProps } from './dialog';

interface ConfirmProps extends FormDialogProps {
  /** The consequence, in numbers and exact times. */
  description: ReactNode;
  /** What has to be typed first, where the action cannot be undone. */
  typed?: string;
}

/** The dialog for every confirmation. */
export function Confirm({ typed, danger = true, blockedBy, children, ...dialog }: ConfirmProps): ReactNode {
  const [text, setText] = useState('');
  // A keyboard produces only one Unicode form of an accented letter, so both texts are normalised.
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
