import type { ReactNode } from 'react';
import { Button } from '../button';
import { ErrorView } from '../error-view';

/** The part of a TanStack mutation that a form needs. */
interface Submission {
  mutate: (variables: undefined, options: { onSuccess?: () => void }) => void;
  isPending: boolean;
  error: Error | null;
}

export interface FormProps {
  mutation: Submission;
  /** The words on the submit button. */
  action: string;
  danger?: boolean;
  blockedBy?: string;
  onDone?: () => void;
  onCancel?: () => void;
  /** The submit button takes the whole width. */
  wide?: boolean;
  children?: ReactNode;
}

/** Every form: pending and failure come with the mutation, and a failure keeps what was typed. */
export function Form({
  mutation,
  action,
  danger,
  blockedBy,
  onDone,
  onCancel,
  wide,
  children,
}: FormProps): ReactNode {
  return (
    <form
      method="post"
      className="grid grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        // React carries events out of portals, to a form that opened this one's dialog.
        event.stopPropagation();
        if (!blockedBy && !mutation.isPending) mutation.mutate(undefined, { onSuccess: onDone });
      }}
    >
      {children}
      {mutation.error && <ErrorView error={mutation.error} />}
      <div className="mt-1 flex justify-end gap-2">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button
          type="submit"
          tone={danger ? 'danger' : 'primary'}
          blockedBy={blockedBy}
          pending={mutation.isPending}
          className={wide ? 'flex-1' : undefined}
        >
          {action}
        </Button>
      </div>
    </form>
  );
}
