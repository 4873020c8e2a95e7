import clsx from 'clsx';
import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { Button } from '../button';
import { Form, type FormProps } from '../form/form';

interface DialogProps {
  title: string;
  description?: ReactNode;
  /** Makes the dialog wide enough for two columns. */
  large?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is mounted, so its fields start fresh each time. */
export function Dialog({ title, description, large, onClose, children }: DialogProps): ReactNode {
  const [opener] = useState(() => {
    // A menu's item is gone by the time the dialog closes, so focus returns to the menu's button.
    const menuButton = document.activeElement?.closest('[role=menu]')?.getAttribute('aria-labelledby');
    return menuButton ? document.getElementById(menuButton) : document.activeElement;
  });
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        {/* The space above shrinks for a tall dialog, and a dialog under another one is hidden. */}
        <Radix.Overlay
          data-scrim
          className="fixed inset-0 z-40 flex flex-col items-center overflow-y-auto bg-scrim p-3 before:basis-[11vh] has-[~[data-scrim]]:opacity-0"
        >
          <Radix.Content
            {...(!description && { 'aria-describedby': undefined })}
            data-padded
            className={clsx(
              'relative grid w-full shrink-0 grid-cols-1 gap-4 overlay p-5 outline-none',
              large ? 'max-w-4xl' : 'max-w-md',
            )}
            // A stray click must not discard what was typed.
            onInteractOutside={(event) => event.preventDefault()}
            onOpenAutoFocus={(event) => {
              if (!(event.target instanceof HTMLElement)) return;
              // Focusing a button would open its tooltip, and the first Escape would then close only the tooltip.
              const first = event.target.querySelector('button, input, select, textarea, [tabindex="0"]');
              if (!first?.matches('button:is([aria-label], [aria-disabled])')) return;
              event.preventDefault();
              event.target.focus();
            }}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          >
            <div className="grid grid-cols-1 gap-1.5 wrap-anywhere">
              <Radix.Title className="pr-7 text-base font-semibold tracking-tight">{title}</Radix.Title>
              {description && (
                <Radix.Description className="text-[13px] leading-5 text-secondary">
                  {description}
                </Radix.Description>
              )}
            </div>
            {children}
            <div className="absolute top-4 right-3.5">
              <Button tone="quiet" small icon={X} label="Close" onClick={onClose} />
            </div>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

export type FormDialogProps = Omit<DialogProps, 'children'> & Omit<FormProps, 'onDone' | 'onCancel'>;

/** A form in a dialog that closes once its mutation has succeeded. */
export function FormDialog({ title, description, large, onClose, ...form }: FormDialogProps): ReactNode {
  return (
    <Dialog title={title} description={description} large={large} onClose={onClose}>
      <Form {...form} onDone={onClose} onCancel={onClose} />
    </Dialog>
  );
}
