import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { NeedsGrant } from '@/components/account/needs-grant';
import { BucketsPage } from '@/components/buckets/buckets-page';

export const metadata: Metadata = { title: 'Buckets' };

export default function Page(): ReactNode {
  return (
    <NeedsGrant>
      <BucketsPage />
    </NeedsGrant>
  );
}
