import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ShareListPage } from '@/components/shares/share-list-page';

export const metadata: Metadata = { title: 'Shares' };

export default function Page(): ReactNode {
  return <ShareListPage />;
}
