import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Action, toast, Toaster } from 'sonner';
import { buttonClass } from '../button';
import { toastError } from '../error-view';

export function Toasts(): ReactNode {
  return (
    <Toaster
      position="bottom-center"
      mobileOffset={{ bottom: 56 }}
      closeButton
      // Toasts are never stacked or held back, so that a success cannot cover a warning.
      expand
      visibleToasts={Infinity}
      className="font-sans!"
      icons={{
        success: <CircleCheck className="text-accent" />,
        warning: <TriangleAlert className="text-notice" />,
        error: <CircleAlert className="text-danger" />,
      }}
      toastOptions={{
        unstyled: true,
        classNames: {
          toast:
            'flex w-full items-center gap-2.5 rounded-md border border-stroke-strong bg-raised py-2 pr-2 pl-3 text-[13px] shadow-overlay',
          content: 'line-clamp-12 min-w-0 flex-1 wrap-anywhere',
          actionButton: buttonClass({ small: true }),
          closeButton: `${buttonClass({ tone: 'quiet', small: true, iconOnly: true })} order-last bg-transparent!`,
        },
      }}
    />
  );
}

const maxSuccessToasts = 2;

/** A warning stays until it is dismissed. The same text is shown only once. */
export function toastWarning(text: string, action?: Action): void {
  toast.warning(text, { id: text, duration: Infinity, action });
}

/** Shows a success toast, with an Undo button if the change is reversible. */
export function toastDone(text: string, undo?: () => Promise<unknown>): void {
  const shown = toast.getToasts().filter((one) => 'type' in one && one.type === 'success');
  for (const { id } of shown.slice(0, 1 - maxSuccessToasts)) toast.dismiss(id);
  if (undo)
    toast.success(text, {
      duration: 12_000,
      action: { label: 'Undo', onClick: () => void undo().catch(toastError) },
    });
  else toast.success(text);
}

/** Wraps an undo so that it shows a toast on success, and refreshes the data whether or not it succeeds. */
export function undoing(undo: () => Promise<unknown>, refresh: () => unknown): () => Promise<unknown> {
  return () =>
    undo()
      .then(() => toastDone('Undone'))
      .finally(() => void refresh());
}
