import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { UsagePage } from '@/components/usage/usage-page';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Usage' };

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <UsagePage bucket={await bucketIn(route)} />;
}
