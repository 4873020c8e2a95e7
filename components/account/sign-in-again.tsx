import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { Dialog } from '@/components/ui/dialog';
import { apiEvents } from '@/lib/client/api';
import { SignInForm } from './sign-in-form';

/** Appears over the page when a request finds the sign-in expired, and again at the next one if it is closed. */
export function SignInAgain({ email }: { email: string }): ReactNode {
  const queryClient = useQueryClient();
  const [expired, setExpired] = useState(false);
  useEffect(() => {
    const ask = (): void => setExpired(true);
    apiEvents.addEventListener('unauthenticated', ask);
    return () => apiEvents.removeEventListener('unauthenticated', ask);
  }, []);
  const carryOn = (): void => {
    setExpired(false);
    apiEvents.dispatchEvent(new Event('signed-in'));
    void queryClient.invalidateQueries();
  };
  if (!expired) return null;
  return (
    <Dialog
      title="Your sign-in has expired"
      description="Drafts are kept, and uploads carry on once you are back."
      onClose={() => setExpired(false)}
    >
      <SignInForm renewing={email} onDone={carryOn} />
    </Dialog>
  );
}
