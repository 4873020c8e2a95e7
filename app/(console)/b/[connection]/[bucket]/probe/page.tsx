import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProbePage } from '@/components/connections/probe-page';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Bucket test' };

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <ProbePage bucket={await bucketIn(route)} />;
}
