import type { ReactNode } from 'react';
import { PageHeader } from '@/components/ui/layout/page-header';
import { whyForbidden } from '@/lib/model/access';
import { Refusal } from './access-denied';
import { useMe } from './current-user';

/** Tells anyone else why not, and asks the server for nothing that it would refuse. */
export function AdminsOnly({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const reason = whyForbidden(useMe().access, 'console:manage', {});
  if (!reason) return children;
  return (
    <>
      <PageHeader>
        <h1>{title}</h1>
      </PageHeader>
      <Refusal reason={reason} />
    </>
  );
}
