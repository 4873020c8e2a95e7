'use client';

import { type ReactNode, useEffect } from 'react';
import { LonePage } from '@/components/ui/layout/standalone-page';
import { LinkButton } from '@/components/ui/link-button';
import { announceSignIn } from './sign-in-channel';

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
