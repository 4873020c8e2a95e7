import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { BucketActivityPage } from '@/components/audit/bucket-activity-page';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Activity' };

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <BucketActivityPage bucket={await bucketIn(route)} />;
}
