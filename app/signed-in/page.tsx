import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SsoCompletePage } from '@/components/sign-in/sso-complete-page';

export const metadata: Metadata = { title: 'Signed in' };

export default function Page(): ReactNode {
  return <SsoCompletePage />;
}
