import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { BucketsPage } from '@/components/buckets/buckets-page';

export const metadata: Metadata = { title: 'Buckets' };

export default function Page(): ReactNode {
  return <BucketsPage />;
}
