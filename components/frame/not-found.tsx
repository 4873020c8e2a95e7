'use client';

import type { ReactNode } from 'react';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { LinkButton } from '@/components/ui/link-button';

export function NotFound(): ReactNode {
  return (
    <StandalonePage title="No such page" description="The address may be mistyped or incomplete.">
      <LinkButton href="/" tone="primary">
        Go to your buckets
      </LinkButton>
    </StandalonePage>
  );
}
