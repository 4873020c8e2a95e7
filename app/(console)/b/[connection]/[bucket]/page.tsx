import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FolderPage } from '@/components/folder/folder-page';
import { bucketIn, type BucketRoute } from '@/lib/client/address';

export async function generateMetadata(route: BucketRoute): Promise<Metadata> {
  return { title: (await bucketIn(route)).bucket };
}

export default async function Page(route: BucketRoute): Promise<ReactNode> {
  return <FolderPage bucket={await bucketIn(route)} />;
}
