import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { VisitorPage } from '@/components/share-visitor/visitor-page';

export const metadata: Metadata = {
  title: 'Shared with you',
  robots: { index: false, follow: false },
  referrer: 'no-referrer',
};

export default async function Page({ params }: { params: Promise<{ token: string }> }): Promise<ReactNode> {
  const { token } = await params;
  if (/^(curl|wget|httpie|aria2)\//i.test((await headers()).get('user-agent') ?? ''))
    redirect(`/s/${token}/download`);
  return <VisitorPage token={token} />;
}
