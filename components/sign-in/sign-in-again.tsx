import { useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { meQuery } from '@/components/context/queries';
import { useApiEvent } from '@/components/context/use-api-event';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { apiEvents, type Reply } from '@/lib/client/api';
import { signInMethodsQuery } from './queries';
import { announceSignIn, onSignInElsewhere } from './sign-in-channel';
import { SignInForm } from './sign-in-form';
import { SsoButton } from './sso-button';

/** Opens when a request finds that the session has expired. If it is closed, the next such request opens it again. */
export function SignInAgain({ me }: { me: Reply<'GET /me'> }): ReactNode {
  const queryClient = useQueryClient();
  const [ownerAtLoad] = useState(me);
  const otherUser = me.id !== ownerAtLoad.id;
  const owner = otherUser ? ownerAtLoad : me;
  const [state, setState] = useState<'signed-in' | 'asking' | 'put-off'>('signed-in');
  const open = state === 'asking' || otherUser;
  const { data: methods } = useQuery({ ...signInMethodsQuery(), enabled: open && owner.signIn === 'sso' });

  const resume = (): void => {
    setState('signed-in');
    apiEvents.dispatchEvent(new Event('signed-in'));
    void queryClient.invalidateQueries();
  };
  // Another window may have signed in as a different user, and waiting uploads must not continue as that user.
  const resumeIfOwner = useEffectEvent(() => {
    if (state === 'signed-in' && !otherUser) return;
    queryClient
      .fetchQuery({ ...meQuery, staleTime: 0 })
      .then(({ id }) => id === owner.id && resume(), toastError);
  });
  useApiEvent('unauthenticated', () => setState('asking'));
  useEffect(() => {
    announceSignIn();
    return onSignInElsewhere(() => resumeIfOwner());
  }, []);

  if (!open) return null;
  return (
    <Dialog
      title="Your sign-in has expired"
      description="Your drafts are kept, and your uploads continue after you sign in."
      onClose={() => (otherUser ? location.reload() : setState('put-off'))}
    >
      {otherUser && (
        <Notice
          tone="notice"
          alert
          action={
            <Button small onClick={() => location.reload()}>
              Reload
            </Button>
          }
        >
          This browser is now signed in as {me.email}, but this page was opened by {owner.email}.
        </Notice>
      )}
      {owner.signIn === 'sso' ? (
        <SsoButton label={methods?.sso?.label ?? 'single sign-on'} next="/signed-in" primary inPopup />
      ) : (
        <SignInForm knownUser={owner} onDone={resume} />
      )}
    </Dialog>
  );
}
