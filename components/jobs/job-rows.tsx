import { keepPreviousData, useInfiniteQuery, useMutation, useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { ListChecks } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Badge } from '@/components/ui/badge';
import { EmptyState } from '@/components/ui/empty-state';
import { toastError } from '@/components/ui/error-view';
import { SelectField } from '@/components/ui/form/select-field';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { useSearchState } from '@/components/ui/search-state';
import { sizeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { TickBox } from '@/components/ui/table/tick-box';
import { Time } from '@/components/ui/time';
import { useWidth } from '@/components/ui/use-width';
import { api } from '@/lib/client/api';
import { visibleText } from '@/lib/model/keys';
import type { Job, JobItem } from '@/lib/model/schemas/job';
import { finishedRows, jobActionLabels, rowStateLabels } from './labels';
import { jobItemsQuery, jobQuery } from './queries';

const states = Object.keys(rowStateLabels) as JobItem['state'][];

/** Below this width in pixels, a reason gets its own line under the row. */
const narrowBelow = 640;

function Reason({ item: { reason } }: { item: JobItem }): ReactNode {
  return (
    <span className="min-w-0 text-[13px] wrap-anywhere text-secondary">{visibleText(reason ?? '')}</span>
  );
}

const hasReason = ({ reason, leftOut }: JobItem): boolean => Boolean(reason) && !leftOut;

function State({ item: { state, leftOut } }: { item: JobItem }): ReactNode {
  return (
    <span
      className={clsx(
        'shrink-0 text-[13px] font-medium',
        state === 'failed' && 'text-danger',
        state === 'planned' && 'text-muted',
      )}
    >
      {leftOut ? 'Left out' : rowStateLabels[state]}
    </span>
  );
}

const dateColumn: Column<JobItem> = {
  header: 'Version date',
  className: 'w-48 @max-3xl:hidden',
  cell: ({ lastModified }) =>
    lastModified && (
      <span className="text-[13px] text-secondary">
        <Time value={lastModified} exact />
      </span>
    ),
};

/** A job's rows. They are its plan before it runs, and its report afterwards. */
export function JobRows({ job }: { job: Job }): ReactNode {
  const queryClient = useQueryClient();
  const [search, setSearch] = useSearchState();
  const shown = states.find((state) => state === search.get('rows'));
  const items = useInfiniteQuery({ ...jobItemsQuery(job, shown), placeholderData: keepPreviousData });
  const rows = items.data ?? [];
  const [measured, width] = useWidth();
  const isNarrow = width < narrowBelow;
  const progress = `${job.state} ${finishedRows(job)}`;
  useEffect(
    () => void queryClient.invalidateQueries({ queryKey: ['job items', job.id] }),
    [queryClient, job.id, progress],
  );

  const anchor = useRef<number>(undefined);
  const leaveOut = useMutation({
    // The requests run one at a time, so that quick clicks reach the server in order.
    scope: { id: `rows of ${job.id}` },
    mutationFn: (body: { numbers: number[]; leftOut: boolean }) =>
      api('PATCH /jobs/{id}/items', { params: { id: job.id }, body }),
    onMutate: ({ numbers, leftOut }) => {
      const changed = (item: JobItem): JobItem =>
        numbers.includes(item.number) ? { ...item, leftOut, state: leftOut ? 'skipped' : 'planned' } : item;
      queryClient.setQueryData(
        jobItemsQuery(job, shown).queryKey,
        (data) =>
          data && {
            ...data,
            pages: data.pages.map((page) => ({ ...page, entries: page.entries.map(changed) })),
          },
      );
    },
    onSuccess: (changed) => queryClient.setQueryData(jobQuery(job.id).queryKey, changed),
    onError: (error) => {
      toastError(error);
      void items.refetch();
    },
  });
  const canLeaveOut = ({ state, leftOut }: JobItem): boolean =>
    job.state === 'planned' && (state === 'planned' || leftOut);
  const toggle = ({ number, leftOut }: JobItem, range: boolean): void => {
    const other = range ? (anchor.current ?? number) : number;
    const between = rows.filter(
      (row) =>
        canLeaveOut(row) && row.number >= Math.min(number, other) && row.number <= Math.max(number, other),
    );
    anchor.current = number;
    leaveOut.mutate({ numbers: between.map((row) => row.number), leftOut: !leftOut });
  };

  const columns: Column<JobItem>[] = [
    {
      header: 'Key',
      className: 'min-w-0 flex-1 gap-1',
      cell: (item) => (
        <>
          {canLeaveOut(item) ? (
            <TickBox
              label={`Include ${visibleText(item.key)}`}
              checked={!item.leftOut}
              onToggle={(range) => toggle(item, range)}
            />
          ) : (
            job.state === 'planned' && <span className="w-7 shrink-0" />
          )}
          <span
            className={clsx(
              'min-w-0 wrap-anywhere whitespace-pre-wrap',
              item.leftOut && 'text-muted line-through',
            )}
          >
            <bdi>{visibleText(item.key)}</bdi>
            {item.to !== undefined && (
              <span className="text-muted">
                {' '}
                → <bdi>{visibleText(item.to)}</bdi>
              </span>
            )}
            {item.action === 'purge' && (
              <span className="font-mono text-xs text-muted"> …{item.versionId?.slice(-8)}</span>
            )}
          </span>
        </>
      ),
    },
    {
      header: 'Action',
      className: isNarrow ? 'w-16' : 'w-20',
      cell: ({ action, state }) => (
        <Badge tone={state === 'skipped' ? 'neutral' : jobActionLabels[action].tone}>
          {jobActionLabels[action].label}
        </Badge>
      ),
    },
    ...(rows.some(({ lastModified }) => lastModified) ? [dateColumn] : []),
    sizeColumn('Size', '@max-lg:hidden', ({ size }) => size),
    {
      header: 'Outcome',
      className: isNarrow ? 'w-14' : rows.some(hasReason) ? 'w-1/4 gap-2 pl-3' : 'w-20 pl-3',
      cell: (item) => (
        <>
          <State item={item} />
          {!isNarrow && hasReason(item) && <Reason item={item} />}
        </>
      ),
    },
  ];
  const amounts = { ...job.counts, planned: job.counts.planned - finishedRows(job) };
  const options = states.map((value) => ({
    value,
    label: `${rowStateLabels[value]} (${amounts[value].toLocaleString('en')})`,
  }));
  return (
    <div ref={measured} className="flex min-h-0 flex-1 flex-col">
      <Toolbar>
        <SelectField
          compact
          label="Rows to show"
          options={[
            { value: '', label: `All rows (${job.counts.planned.toLocaleString('en')})` },
            ...options,
          ]}
          value={shown ?? ''}
          onChange={(value) => setSearch({ rows: value }, 'replace')}
        />
        {job.state === 'planned' && job.totals.length > 0 && (
          <p className="text-xs text-muted">
            Untick a row to leave it out. Hold Shift to change a range of rows.
          </p>
        )}
      </Toolbar>
      <Table
        label="Rows"
        columns={columns}
        rows={rows}
        rowKey={({ number }) => String(number)}
        paging={items}
        growRows
        rowNote={(item) => isNarrow && hasReason(item) && <Reason item={item} />}
        empty={
          <EmptyState
            icon={ListChecks}
            text={
              shown
                ? 'No row has this outcome.'
                : job.state === 'planning'
                  ? 'Listing the objects…'
                  : job.state === 'failed'
                    ? 'The plan could not be made.'
                    : 'This plan has no rows, because there is nothing for it to change.'
            }
          />
        }
      />
    </div>
  );
}
