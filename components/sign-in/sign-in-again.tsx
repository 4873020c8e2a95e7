import { useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { meQuery } from '@/components/context/queries';
import { useApiEvent } from '@/components/context/use-api-event';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { apiEvents, type Reply } from '@/lib/client/api';
import { signInWaysQuery } from './queries';
import { announceSignIn, onSignInElsewhere } from './sign-in-channel';
import { SignInForm } from './sign-in-form';
import { SsoButton } from './sso-button';

/** Appears over the page when a request finds the sign-in expired, and again at the next one if it is closed. */
export function SignInAgain({ me }: { me: Reply<'GET /me'> }): ReactNode {
  const queryClient = useQueryClient();
  const [ownerAtLoad] = useState(me);
  const swapped = me.id !== ownerAtLoad.id;
  const owner = swapped ? ownerAtLoad : me;
  const [state, setState] = useState<'signed-in' | 'asking' | 'put-off'>('signed-in');
  const open = state === 'asking' || swapped;
  const { data: ways } = useQuery({ ...signInWaysQuery(), enabled: open && owner.signIn === 'sso' });

  const carryOn = (): void => {
    setState('signed-in');
    apiEvents.dispatchEvent(new Event('signed-in'));
    void queryClient.invalidateQueries();
  };
  // Another window may have signed in anybody, and waiting uploads must not go on in a stranger's name.
  const carryOnIfOwner = useEffectEvent(() => {
    if (state === 'signed-in' && !swapped) return;
    queryClient
      .fetchQuery({ ...meQuery, staleTime: 0 })
      .then(({ id }) => id === owner.id && carryOn(), toastError);
  });
  useApiEvent('unauthenticated', () => setState('asking'));
  useEffect(() => {
    announceSignIn();
    return onSignInElsewhere(() => carryOnIfOwner());
  }, []);

  if (!open) return null;
  return (
    <Dialog
      title="Your sign-in has expired"
      description="Drafts are kept, and uploads carry on once you are back."
      onClose={() => (swapped ? location.reload() : setState('put-off'))}
    >
      {swapped && (
        <Notice
          tone="notice"
          alert
          action={
            <Button small onClick={() => location.reload()}>
              Reload
            </Button>
          }
        >
          This browser is now signed in as {me.email}, but this page holds the work of {owner.email}.
        </Notice>
      )}
      {owner.signIn === 'sso' ? (
        <SsoButton label={ways?.sso?.label ?? 'single sign-on'} next="/signed-in" primary aside />
      ) : (
        <SignInForm known={owner} onDone={carryOn} />
      )}
    </Dialog>
  );
}
