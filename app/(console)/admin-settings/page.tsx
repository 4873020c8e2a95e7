import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AdminSettingsPage } from '@/components/admin-settings/admin-settings-page';

export const metadata: Metadata = { title: 'Admin settings' };

export default function Page(): ReactNode {
  return <AdminSettingsPage />;
}
