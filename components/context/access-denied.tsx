import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { LinkButton } from '@/components/ui/link-button';

/** Replaces a page or a tab that the user's role does not allow. */
export function AccessDenied({ reason }: { reason: string }): ReactNode {
  return (
    <EmptyState icon={Lock} text={reason}>
      <LinkButton href="/account">See what you may do</LinkButton>
    </EmptyState>
  );
}
