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
  /** The label of the submit button. */
  action: string;
  danger?: boolean;
  blockedBy?: string;
  onDone?: () => void;
  onCancel?: () => void;
  /** The submit button takes the whole width. */
  wide?: boolean;
  children?: ReactNode;
}

/** The shell of every form. It shows the mutation's pending and error states, and keeps the input after a failure. */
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
        // React events bubble out of portals, and would reach a form that opened this form's dialog.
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
