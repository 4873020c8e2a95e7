import { Lock } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { buttonClass } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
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
        <Link href="/account" className={buttonClass()}>
          See what you may do
        </Link>
      </EmptyState>
    </>
  );
}
