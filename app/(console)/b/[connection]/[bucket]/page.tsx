import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FolderPage } from '@/components/folder/folder-page';
import type { BucketRef } from '@/lib/client/address';

interface Props {
  params: Promise<BucketRef>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: decodeURIComponent((await params).bucket) };
}

export default async function Page({ params }: Props): Promise<ReactNode> {
  const { connection, bucket } = await params;
  return (
    <FolderPage bucket={{ connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) }} />
  );
}
