import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SetPasswordPage } from '@/components/sign-in/set-password-page';

// The address holds the one-time token.
export const metadata: Metadata = { title: 'Set your password', referrer: 'strict-origin' };

export default function Page(): ReactNode {
  return <SetPasswordPage />;
}
