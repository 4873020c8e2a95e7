import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast, Toaster } from 'sonner';
import { buttonClass } from '../button';
import { toastError } from '../error-view';

export function Toasts(): ReactNode {
  return (
    <Toaster
      position="bottom-center"
      mobileOffset={{ bottom: 56 }}
      closeButton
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
            'flex w-full items-center gap-2.5 rounded-md border border-stroke-strong bg-raised py-2 pr-2 pl-3 text-[13px] shadow-overlay data-[expanded=false]:data-[front=false]:*:invisible',
          content: 'line-clamp-12 min-w-0 flex-1 wrap-anywhere',
          actionButton: buttonClass({ small: true }),
          closeButton: `${buttonClass({ tone: 'quiet', small: true, iconOnly: true })} order-last bg-transparent!`,
        },
      }}
    />
  );
}

/** Shows a success toast, with an Undo button if the change is reversible. */
export function toastDone(text: string, undo?: () => Promise<unknown>): void {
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
      .then(() => toast.success('Undone'))
      .finally(() => void refresh());
}
