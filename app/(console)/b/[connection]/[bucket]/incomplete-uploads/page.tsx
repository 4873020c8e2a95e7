import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { IncompleteUploadsPage } from '@/components/incomplete-uploads/incomplete-uploads-page';
import type { BucketRef } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Incomplete uploads' };

export default async function Page({ params }: { params: Promise<BucketRef> }): Promise<ReactNode> {
  const { connection, bucket } = await params;
  return (
    <IncompleteUploadsPage
      bucket={{ connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) }}
    />
  );
}
