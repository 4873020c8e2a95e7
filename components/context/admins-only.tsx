import type { ReactNode } from 'react';
import { PageHeader } from '@/components/ui/layout/page-header';
import { whyForbidden } from '@/lib/model/access';
import { AccessDenied } from './access-denied';
import { useMe } from './current-user';

/** Shows its children only to admins. Other users see the reason, and no request is sent for them. */
export function AdminsOnly({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const reason = whyForbidden(useMe().access, 'console:manage', {});
  if (!reason) return children;
  return (
    <>
      <PageHeader>
        <h1>{title}</h1>
      </PageHeader>
      <AccessDenied reason={reason} />
    </>
  );
}
