'use client';

import type { ReactNode } from 'react';
import { LinkButton } from '@/components/ui/link-button';
import { LonePage } from '@/components/ui/lone-page';

export function NotFound(): ReactNode {
  return (
    <LonePage title="No such page" description="The address may be mistyped or cut short.">
      <LinkButton href="/" tone="primary">
        Go to your buckets
      </LinkButton>
    </LonePage>
  );
}
