'use client';

import { type ReactNode, useEffect } from 'react';
import { LinkButton } from '@/components/ui/link-button';
import { LonePage } from '@/components/ui/lone-page';
import { announceSignIn } from '@/lib/client/sign-in-channel';

/** Where the window that renews a single sign-on ends. */
export function RenewedPage(): ReactNode {
  useEffect(() => {
    announceSignIn();
    window.close();
  }, []);
  return (
    <LonePage title="You can close this window" description="The page that you came from carries on.">
      <LinkButton href="/">Go to your buckets</LinkButton>
    </LonePage>
  );
}
