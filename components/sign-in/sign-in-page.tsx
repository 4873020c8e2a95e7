'use client';

import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { returnPath } from '@/lib/client/address';
import { enterConsole } from './enter-console';
import { setupQuery, signInMethodsQuery } from './queries';
import { SignInForm } from './sign-in-form';
import { SsoButton } from './sso-button';

export function SignInPage(): ReactNode {
  const search = useSearchParams();
  const next = returnPath(search.get('next') ?? undefined);
  const { data: setup } = useQuery(setupQuery);
  const methods = useQuery(signInMethodsQuery(search.get('failure')?.slice(0, 4000)));
  return (
    <StandalonePage title="Welcome back">
      <Loaded query={methods}>
        {({ password, sso, failure }) => (
          <>
            {failure && (
              <Notice tone="danger" alert>
                {failure}
              </Notice>
            )}
            {sso && <SsoButton label={sso.label} next={next} primary={!password} />}
            {sso && password && (
              <p className="flex items-center gap-3 eyebrow before:flex-1 before:border-t before:border-stroke after:flex-1 after:border-t after:border-stroke">
                or
              </p>
            )}
            {password && <SignInForm onDone={() => enterConsole(next)} />}
          </>
        )}
      </Loaded>
      {setup?.needed && (
        <Notice>
          This console has no admin yet. Open the set-up link that Strata printed when it started.
        </Notice>
      )}
    </StandalonePage>
  );
}
