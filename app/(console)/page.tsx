import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DashboardPage } from '@/components/dashboard/dashboard-page';

export const metadata: Metadata = { title: 'Home' };

export default function Page(): ReactNode {
  return <DashboardPage />;
}
