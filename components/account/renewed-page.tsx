'use client';

import Link from 'next/link';
import { type ReactNode, useEffect } from 'react';
import { buttonClass } from '@/components/ui/button';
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
      <Link href="/" className={buttonClass()}>
        Go to your buckets
      </Link>
    </LonePage>
  );
}
