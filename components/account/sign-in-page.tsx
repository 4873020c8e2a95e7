'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { LonePage } from '@/components/ui/lone-page';
import { Notice } from '@/components/ui/notice';
import { returnPath } from '@/lib/client/address';
import { setupQuery } from '@/lib/client/queries';
import { SignInForm } from './sign-in-form';

export function SignInPage(): ReactNode {
  const router = useRouter();
  const queryClient = useQueryClient();
  const next = returnPath(useSearchParams().get('next') ?? undefined);
  const { data: setup } = useQuery(setupQuery);
  const enter = (): void => {
    queryClient.removeQueries({ type: 'inactive' });
    router.replace(next);
  };
  return (
    <LonePage title="Welcome back">
      <SignInForm onDone={enter} />
      {setup?.needed && (
        <Notice>
          This console has no admin yet. Open the set-up link that Strata printed when it started.
        </Notice>
      )}
    </LonePage>
  );
}
