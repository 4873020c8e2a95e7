import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { JobListPage } from '@/components/jobs/job-list-page';

export const metadata: Metadata = { title: 'Jobs' };

export default function Page(): ReactNode {
  return <JobListPage />;
}
