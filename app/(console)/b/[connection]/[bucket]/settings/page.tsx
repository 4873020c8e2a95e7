import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { BucketSettingsPage } from '@/components/bucket-settings/bucket-settings-page';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export const metadata: Metadata = { title: 'Bucket settings' };

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <BucketSettingsPage bucket={await bucketIn(route)} />;
}
