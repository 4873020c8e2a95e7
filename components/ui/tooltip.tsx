import { Tooltip as Radix } from 'radix-ui';
import { type ReactElement, type ReactNode, useState } from 'react';

interface TooltipProps {
  /** The child stays mounted even without text, so it keeps the focus when the text appears or disappears. */
  text: ReactNode;
  /** Also opens on a press, since a touch screen has no hover. */
  onPress?: boolean;
  children: ReactElement;
}

export function Tooltip({ text, onPress, children }: TooltipProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Radix.Provider delayDuration={300}>
      <Radix.Root open={open && Boolean(text)} onOpenChange={setOpen}>
        <Radix.Trigger
          asChild
          // Focus that returns to a button after a click, as when a dialog closes, must not open its tooltip.
          onFocus={(event) => event.currentTarget.matches(':focus-visible') || event.preventDefault()}
          onClick={(event) => {
            if (!onPress) return;
            event.preventDefault();
            setOpen(true);
          }}
        >
          {children}
        </Radix.Trigger>
        <Radix.Portal>
          <Radix.Content
            sideOffset={6}
            collisionPadding={8}
            className="z-60 max-w-72 overlay px-2 py-1.5 text-xs"
          >
            {text}
          </Radix.Content>
        </Radix.Portal>
      </Radix.Root>
    </Radix.Provider>
  );
}
