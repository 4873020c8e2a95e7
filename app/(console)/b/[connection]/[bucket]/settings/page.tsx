import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SettingsPage } from '@/components/settings/settings-page';
import type { BucketRef } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Bucket settings' };

export default async function Page({ params }: { params: Promise<BucketRef> }): Promise<ReactNode> {
  const { connection, bucket } = await params;
  return (
    <SettingsPage
      bucket={{ connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) }}
    />
  );
}
