import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { IncompleteUploadsPage } from '@/components/incomplete-uploads/incomplete-uploads-page';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Incomplete uploads' };

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <IncompleteUploadsPage bucket={await bucketIn(route)} />;
}
