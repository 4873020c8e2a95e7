'use client';

import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMe } from '@/components/sign-in/require-sign-in';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/layout/page-header';

/** Stands in for the first page while a person has access to nothing. */
export function NeedsGrant({ children }: { children: ReactNode }): ReactNode {
  const { access, email } = useMe();

  if (access.admin || access.grants.length > 0) return children;
  return (
    <>
      <PageHeader>
        <h1>Dashboard</h1>
      </PageHeader>
      <EmptyState
        icon={KeyRound}
        text={`You have no access to storage yet. Ask an admin to give ${email} a role on a bucket or a folder.`}
      >
        {/* A new page, whose CSP names the storage that a grant has opened. */}
        <Button onClick={() => location.reload()}>Check again</Button>
      </EmptyState>
    </>
  );
}
