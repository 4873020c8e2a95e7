import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProbePage } from '@/components/connections/probe-page';
import type { BucketRef } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Probe' };

export default async function Page({ params }: { params: Promise<BucketRef> }): Promise<ReactNode> {
  const { connection, bucket } = await params;
  return (
    <ProbePage bucket={{ connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) }} />
  );
}
