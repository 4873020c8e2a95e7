'use client';

import { type ReactNode, useEffect } from 'react';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { LinkButton } from '@/components/ui/link-button';
import { announceSignIn } from './sign-in-channel';

/** The last page of the pop-up window that renews a single sign-on session. */
export function SsoCompletePage(): ReactNode {
  useEffect(() => {
    announceSignIn();
    window.close();
  }, []);
  return (
    <StandalonePage
      title="You can close this window"
      description="You are signed in, and can continue on the page that you came from."
    >
      <LinkButton href="/">Go to your buckets</LinkButton>
    </StandalonePage>
  );
}
