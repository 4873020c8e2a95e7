'use client';

import { useQueryClient } from '@tanstack/react-query';
import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { useMe } from './signed-in';

/** Stands in for the first page while a person has access to nothing. */
export function NeedsGrant({ children }: { children: ReactNode }): ReactNode {
  const { access, email } = useMe();
  const queryClient = useQueryClient();
  if (access.admin || access.grants.length > 0) return children;
  return (
    <>
      <PageHeader>
        <h1>Buckets</h1>
      </PageHeader>
      <EmptyState
        icon={KeyRound}
        text={`You have no access to storage yet. Ask an admin to give ${email} a role on a bucket or a folder.`}
      >
        <Button onClick={() => void queryClient.invalidateQueries()}>Check again</Button>
      </EmptyState>
    </>
  );
}
