'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/layout/page-header';
import { LinkButton } from '@/components/ui/link-button';
import { textColumn, timeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import type { Job } from '@/lib/model/schemas/job';
import { jobColumns } from './job-columns';
import { jobsQuery } from './queries';

const columns: Column<Job>[] = [
  ...jobColumns,
  textColumn('By', 'w-44 @max-4xl:hidden', ({ owner }) => owner),
  timeColumn('Asked for', 'w-22 @max-lg:hidden', ({ createdAt }) => createdAt),
];

export function JobListPage(): ReactNode {
  const jobs = useInfiniteQuery(jobsQuery);
  const empty = (
    <EmptyState
      icon={ListChecks}
      text="No jobs yet. Select objects in a bucket to restore, copy, move or delete many at once."
    >
      <LinkButton href="/">Open a bucket</LinkButton>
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
