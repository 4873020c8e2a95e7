import { useMutation } from '@tanstack/react-query';
import { LogIn } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { api } from '@/lib/client/api';

interface SsoButtonProps {
  label: string;
  /** The path to come back to. */
  next: string;
  primary: boolean;
  /** Opens the identity provider in a pop-up window, so that this page keeps its state. */
  inPopup?: boolean;
}

export function SsoButton({ label, next, primary, inPopup }: SsoButtonProps): ReactNode {
  const begin = useMutation({
    mutationFn: async (target: Window | null) => {
      if (!target)
        throw new Error(
          'The browser blocked the sign-in window. Allow pop-ups here, or sign in in another tab.',
        );
      // The provider's pages must not be able to reach this window.
      if (inPopup) target.opener = null;
      target.location.assign((await api('POST /sign-in/sso', { body: { next } })).url);
    },
    onError: (_, target) => inPopup && target?.close(),
  });
  return (
    <>
      <Button
        tone={primary ? 'primary' : 'plain'}
        icon={LogIn}
        pending={begin.isPending}
        // A browser opens a window only during the click itself.
        onClick={() =>
          begin.mutate(inPopup ? window.open('', '_blank', 'popup,width=520,height=680') : window)
        }
      >
        <span className="truncate">Continue with {label}</span>
      </Button>
      {begin.error && <ErrorView error={begin.error} />}
    </>
  );
}
