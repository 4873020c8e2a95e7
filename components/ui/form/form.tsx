import { type ReactNode, type SyntheticEvent, useEffect, useRef } from 'react';
import { Button } from '../button';
import { ErrorView } from '../error-view';

/** The part of a TanStack mutation that a form needs. */
interface Submission {
  mutate: (
    variables: undefined,
    options: { onSuccess?: () => void; onError?: (error: Error) => void },
  ) => void;
  isPending: boolean;
  error: Error | null;
}

/** What the shell needs of `useSchemaForm`. It is only a type here, so that small forms do not load that code. */
export interface FormValidation {
  /** Calls `onValid`, or else shows every error and focuses the first. */
  submit: (element: HTMLFormElement, onValid: () => void) => void;
  /** Shows a refusal at the fields that it names. */
  showServerError: (element: HTMLFormElement, error: Error) => void;
  /** The error to show above the buttons: one that no field shows. */
  errorForForm: (error: Error | null) => Error | null;
}

export interface FormProps {
  mutation: Submission;
  validation?: FormValidation;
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

/** The browser's own message would cover the one that the field already shows. */
function focusWithoutBubble(event: SyntheticEvent<HTMLFormElement>): void {
  const first = event.currentTarget.querySelector<HTMLElement>(':invalid:not(fieldset)');
  if (!first?.hasAttribute('aria-invalid')) return;
  event.preventDefault();
  first.focus();
}

/** The shell of every form. It shows the mutation's pending and error states, and keeps the input after a failure. */
export function Form({
  mutation,
  validation,
  action,
  danger,
  blockedBy,
  onDone,
  onCancel,
  wide,
  children,
}: FormProps): ReactNode {
  const error = validation ? validation.errorForForm(mutation.error) : mutation.error;
  // The mutation reports that it is pending only after a render, and a second submit can come sooner.
  const isSending = useRef(false);
  useEffect(() => void (isSending.current = mutation.isPending), [mutation.isPending]);
  return (
    <form
      method="post"
      className="grid grid-cols-1 gap-4"
      onInvalid={focusWithoutBubble}
      onKeyDown={(event) =>
        event.key === 'Enter' &&
        event.repeat &&
        !(event.target instanceof HTMLTextAreaElement) &&
        event.preventDefault()
      }
      onSubmit={(event) => {
        event.preventDefault();
        // React events bubble out of portals, and would reach a form that opened this form's dialog.
        event.stopPropagation();
        if (blockedBy || mutation.isPending) return;
        const element = event.currentTarget;
        const send = (): void => {
          if (isSending.current) return;
          isSending.current = true;
          mutation.mutate(undefined, {
            onSuccess: () => {
              isSending.current = false;
              onDone?.();
            },
            onError: (refusal) => {
              isSending.current = false;
              validation?.showServerError(element, refusal);
            },
          });
        };
        if (validation) validation.submit(element, send);
        else send();
      }}
    >
      {children}
      {error && <ErrorView error={error} />}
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
