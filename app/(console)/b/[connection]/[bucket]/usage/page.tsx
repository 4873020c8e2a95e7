import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { UsagePage } from '@/components/usage/usage-page';
import type { BucketRef } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Usage' };

export default async function Page({ params }: { params: Promise<BucketRef> }): Promise<ReactNode> {
  const { connection, bucket } = await params;
  return (
    <UsagePage bucket={{ connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) }} />
  );
}
