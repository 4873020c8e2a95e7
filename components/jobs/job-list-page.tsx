'use client';

import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { ListChecks, RefreshCw, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { connectionsQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SearchField } from '@/components/ui/form/search-field';
import { SelectField } from '@/components/ui/form/select-field';
import { PageHeader } from '@/components/ui/layout/page-header';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { LinkButton } from '@/components/ui/link-button';
import { useSearchState } from '@/components/ui/search-state';
import { textColumn, timeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { count } from '@/lib/model/count';
import type { Job, JobRequest } from '@/lib/model/schemas/job';
import type { ScanCounts } from '@/lib/model/schemas/job-list';
import { jobColumns } from './job-columns';
import { jobKindLabels, jobStateLabels } from './labels';
import { jobsQuery } from './queries';

const columns: Column<Job>[] = [
  ...jobColumns,
  textColumn('Created by', 'w-44 @max-4xl:hidden', ({ owner }) => owner),
  timeColumn('Created', 'w-22 @max-lg:hidden', ({ createdAt }) => createdAt),
];

const kinds = Object.keys(jobKindLabels) as JobRequest['kind'][];
const states = Object.keys(jobStateLabels) as Job['state'][];

function FoldedScans({ scans, onShow }: { scans: ScanCounts; onShow: () => void }): ReactNode {
  const { total, running, failed } = scans;
  return (
    <div className="flex shrink-0 items-center gap-2.5 border-b px-4 py-1.5 text-[13px] text-secondary">
      <RefreshCw className="text-muted" />
      <p className="mr-auto">
        {count(total, 'scan')} not shown
        {running > 0 && `, ${running.toLocaleString('en')} running or queued`}
        {failed > 0 && <span className="text-danger">, {failed.toLocaleString('en')} failed</span>}
      </p>
      <Button small tone="quiet" className="-mr-2" onClick={onShow}>
        Show scans
      </Button>
    </div>
  );
}

export function JobListPage(): ReactNode {
  const [search, setSearch] = useSearchState();
  const connections = useQuery(connectionsQuery).data ?? [];
  const filters = {
    q: search.get('q') || undefined,
    kind: kinds.find((kind) => kind === search.get('kind')),
    state: states.find((state) => state === search.get('state')),
    connection: search.get('connection') || undefined,
  };
  const jobs = useInfiniteQuery({ ...jobsQuery(filters), placeholderData: keepPreviousData });
  const scans = jobs.data?.scans;
  const select = (
    name: keyof typeof filters,
    label: string,
    all: string,
    options: { value: string; label: string }[],
  ): ReactNode => (
    <SelectField
      compact
      label={label}
      options={[{ value: '', label: all }, ...options]}
      value={filters[name] ?? ''}
      onChange={(value) => setSearch({ [name]: value }, 'replace')}
    />
  );
  const empty = Object.values(filters).some(Boolean) ? (
    <EmptyState icon={SearchX} text="No job matches these filters.">
      <Button onClick={() => setSearch({ q: '', kind: '', state: '', connection: '' }, 'replace')}>
        Clear filters
      </Button>
    </EmptyState>
  ) : (
    <EmptyState
      icon={ListChecks}
      text="No jobs yet. Select files in a bucket to restore, copy, move or delete many at once."
    >
      <LinkButton href="/">Open a bucket</LinkButton>
    </EmptyState>
  );
  return (
    <>
      <PageHeader>
        <h1>Jobs</h1>
      </PageHeader>
      <Toolbar>
        <SearchField
          label="Filter by bucket, path or person"
          placeholder="Bucket, path or person…"
          className="w-full sm:w-64"
          value={filters.q}
          onChange={(q) => setSearch({ q }, 'replace')}
        />
        <div className="flex min-w-0 flex-wrap gap-2 max-sm:w-full max-sm:*:flex-auto">
          {select(
            'kind',
            'Type',
            'Any type',
            kinds.map((value) => ({ value, label: jobKindLabels[value] })),
          )}
          {select(
            'state',
            'State',
            'Any state',
            states.map((value) => ({ value, label: jobStateLabels[value].label })),
          )}
          {connections.length > 1 &&
            select(
              'connection',
              'Connection',
              'Any connection',
              connections.map(({ id }) => ({ value: id, label: id })),
            )}
        </div>
      </Toolbar>
      {scans && scans.total > 0 && <FoldedScans scans={scans} onShow={() => setSearch({ kind: 'scan' })} />}
      <Table
        label="Jobs"
        columns={columns}
        rows={jobs.data?.entries ?? []}
        rowKey={({ id }) => id}
        rowHeight={52}
        growRows
        paging={jobs}
        empty={empty}
      />
    </>
  );
}
