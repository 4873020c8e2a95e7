'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import { buttonClass } from '@/components/ui/button';
import { LonePage } from '@/components/ui/lone-page';

export function NotFound(): ReactNode {
  return (
    <LonePage title="No such page" description="The address may be mistyped or cut short.">
      <Link href="/" className={buttonClass({ tone: 'primary' })}>
        Go to your buckets
      </Link>
    </LonePage>
  );
}
