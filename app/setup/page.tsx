import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SetupPage } from '@/components/sign-in/setup-page';

// The address holds the one-time token.
export const metadata: Metadata = { title: 'Set up', referrer: 'strict-origin' };

export default function Page(): ReactNode {
  return <SetupPage />;
}
