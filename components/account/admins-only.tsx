import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { LinkButton } from '@/components/ui/link-button';
import { PageHeader } from '@/components/ui/page-header';
import { whyForbidden } from '@/lib/model/access';
import { useMe } from './signed-in';

/** Tells anyone else why not, and asks the server for nothing that it would refuse. */
export function AdminsOnly({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const reason = whyForbidden(useMe().access, 'console:manage', {});
  if (!reason) return children;
  return (
    <>
      <PageHeader>
        <h1>{title}</h1>
      </PageHeader>
      <EmptyState icon={Lock} text={reason}>
        <LinkButton href="/account">See what you may do</LinkButton>
      </EmptyState>
    </>
  );
}
