import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { LinkButton } from '@/components/ui/link-button';

/** Stands in for a page or a tab that this person's role does not reach. */
export function Refusal({ reason }: { reason: string }): ReactNode {
  return (
    <EmptyState icon={Lock} text={reason}>
      <LinkButton href="/account">See what you may do</LinkButton>
    </EmptyState>
  );
}
