import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProtectionReport } from '@/components/protection/protection-report';
import type { BucketRef } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Protection report' };

export default async function Page({ params }: { params: Promise<BucketRef> }): Promise<ReactNode> {
  const { connection, bucket } = await params;
  return (
    <ProtectionReport
      bucket={{ connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) }}
    />
  );
}
