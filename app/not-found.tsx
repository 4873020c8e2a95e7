import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { NotFound } from '@/components/frame/not-found';

export const metadata: Metadata = { title: 'Not found' };

export default function Page(): ReactNode {
  return <NotFound />;
}
