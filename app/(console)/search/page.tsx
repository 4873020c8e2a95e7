import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SearchPage } from '@/components/search/search-page';

export const metadata: Metadata = { title: 'Search' };

export default function Page(): ReactNode {
  return <SearchPage />;
}
