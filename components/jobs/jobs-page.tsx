'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { ListChecks } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { buttonClass } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { type Column, Table } from '@/components/ui/table';
import { Time } from '@/components/ui/time';
import { jobsQuery } from '@/lib/client/job-queries';
import type { Job } from '@/lib/model/schemas/job';
import { jobColumns } from './job-columns';

const columns: Column<Job>[] = [
  ...jobColumns,
  {
    header: 'By',
    className: 'w-44 @max-4xl:hidden',
    cell: ({ owner }) => <span className="truncate text-[13px] text-secondary">{owner}</span>,
  },
  {
    header: 'Asked for',
    className: 'w-22 text-muted @max-lg:hidden',
    cell: ({ createdAt }) => (
      <span className="text-[13px]">
        <Time value={createdAt} />
      </span>
    ),
  },
];

export function JobsPage(): ReactNode {
  const jobs = useInfiniteQuery(jobsQuery);
  const empty = (
    <EmptyState
      icon={ListChecks}
      text="No jobs yet. Select objects in a bucket to restore, copy, move or delete many at once."
    >
      <Link href="/" className={buttonClass()}>
        Open a bucket
      </Link>
    </EmptyState>
  );
  return (
    <>
      <PageHeader>
        <h1>Jobs</h1>
      </PageHeader>
      <Table
        label="Jobs"
        columns={columns}
        rows={jobs.data ?? []}
        rowKey={({ id }) => id}
        paging={jobs}
        empty={empty}
      />
    </>
  );
}
