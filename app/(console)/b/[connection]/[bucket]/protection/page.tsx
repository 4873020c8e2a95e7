import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProtectionReport } from '@/components/protection/protection-report';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Protection report' };

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <ProtectionReport bucket={await bucketIn(route)} />;
}
