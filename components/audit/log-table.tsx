import { keepPreviousData, useInfiniteQuery, useQueries } from '@tanstack/react-query';
import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { SearchLink } from '@/components/ui/search-state';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { useWidth } from '@/components/ui/use-width';
import { count } from '@/lib/model/count';
import type { AuditEntry, AuditFilters } from '@/lib/model/schemas/audit';
import { describeEntry, type Description, secondLine } from './describe-entry';
import { actorLines } from './labels';
import { OutcomeBadge } from './outcome-badge';
import { auditQuery, jobEntriesQuery, type LogScope } from './queries';

/** An entry, or the line after an unfolded job's entries that leads to the rest of them. */
type Line = { id: string; nested?: true } & (
  { entry: AuditEntry; description: Description } | { more: string; jobId: string }
);

const lineOf = (entry: AuditEntry, nested?: true): Line => ({
  id: `${entry.folded ? 'job' : 'entry'} ${entry.folded ? entry.jobId : entry.seq}`,
  entry,
  description: describeEntry(entry),
  nested,
});

/** Below this width the time and the person move under the sentence. */
const narrowWidth = 720;

interface EventCellProps {
  line: Line;
  narrow: boolean;
  unfolded: string[];
  onToggle: (jobId: string) => void;
}

function EventCell({ line, narrow, unfolded, onToggle }: EventCellProps): ReactNode {
  const linkClass = clsx(rowLinkClass, 'text-left', line.nested ? 'pl-10' : 'pl-5');
  if ('more' in line)
    return (
      <SearchLink to={{ jobId: line.jobId }} className={clsx(linkClass, 'text-[13px] text-accent')}>
        {line.more}
      </SearchLink>
    );
  const { entry, description } = line;
  const { seq, time, folded, jobId = '' } = entry;
  const second = [secondLine(description), folded && `${folded.entries.toLocaleString('en')} entries`]
    .filter(Boolean)
    .join(' · ');
  const text = (
    <span className="grid min-w-0 grid-cols-1 text-xs text-muted">
      <bdi
        className={clsx(
          'text-[13px] leading-4.5 font-medium text-content',
          narrow ? 'line-clamp-2 wrap-anywhere' : 'truncate',
        )}
      >
        {description.sentence}
      </bdi>
      {second && <bdi className={narrow ? 'line-clamp-3 wrap-anywhere' : 'truncate'}>{second}</bdi>}
      {narrow && (
        <span className="truncate text-secondary">
          <Time value={time} /> · <bdi>{actorLines(entry).join(' · ')}</bdi>
        </span>
      )}
    </span>
  );
  const title = `${description.sentence}\n${second}`;
  if (!folded)
    return (
      <SearchLink to={{ entry: String(seq), at: time }} title={title} className={linkClass}>
        {text}
      </SearchLink>
    );
  const open = unfolded.includes(jobId);
  return (
    <button
      type="button"
      aria-expanded={open}
      title={title}
      className={linkClass}
      onClick={() => onToggle(jobId)}
    >
      <ChevronRight className={clsx('-mr-1.5 -ml-5 text-muted', open && 'rotate-90')} />
      {text}
    </button>
  );
}

const wideColumns: Column<Line>[] = [
  {
    header: 'Who',
    className: 'w-52 shrink-0 @5xl:w-64',
    cell: (line) =>
      'entry' in line && (
        <span className="grid min-w-0 grid-cols-1 text-[13px] leading-4.5 text-secondary">
          {actorLines(line.entry).map((text) => (
            <bdi key={text} className="truncate not-first:text-xs not-first:text-muted">
              {text}
            </bdi>
          ))}
        </span>
      ),
  },
  {
    header: 'Time',
    className: 'w-50 shrink-0',
    cell: (line) =>
      'entry' in line && (
        <span className="text-[13px] text-muted">
          <Time value={line.entry.time} exact />
        </span>
      ),
  },
];

const outcomeColumn: Column<Line> = {
  header: 'Outcome',
  className: 'shrink-0 justify-end @2xl:w-19',
  cell: (line) => 'entry' in line && <OutcomeBadge outcome={line.description.outcome} />,
};

interface LogTableProps {
  scope: LogScope;
  filters: AuditFilters;
  /** The entry that is open in the panel. */
  current: number;
  empty: ReactNode;
}

/** The entries that pass the filters. Each job is one line, which unfolds. */
export function LogTable({ scope, filters, current, empty }: LogTableProps): ReactNode {
  const [measured, width] = useWidth();
  const narrow = width < narrowWidth;
  const log = useInfiniteQuery({
    ...auditQuery(scope, filters, !filters.jobId),
    placeholderData: keepPreviousData,
  });
  const [unfolded, setUnfolded] = useState<string[]>([]);
  const jobs = useQueries({
    queries: unfolded.map((jobId) => jobEntriesQuery(scope, { ...filters, jobId })),
  });

  const lines = (log.data ?? []).flatMap((entry): Line[] => {
    const { folded, jobId = '' } = entry;
    const job = folded && jobs[unfolded.indexOf(jobId)];
    if (!job) return [lineOf(entry)];
    const under = (job.data?.entries ?? []).map((step) => lineOf(step, true));
    const more = `Show all ${folded.entries.toLocaleString('en')} entries of this job`;
    const incomplete = job.isError || Boolean(job.data?.cursor);
    return [
      lineOf(entry),
      ...under,
      ...(incomplete ? [{ id: `more ${jobId}`, nested: true, more, jobId } as const] : []),
    ];
  });
  const toggle = (jobId: string): void =>
    setUnfolded(
      unfolded.includes(jobId) ? unfolded.filter((other) => other !== jobId) : [...unfolded, jobId],
    );
  const eventColumn: Column<Line> = {
    header: 'What happened',
    className: 'min-w-0 flex-1',
    cell: (line) => <EventCell line={line} narrow={narrow} unfolded={unfolded} onToggle={toggle} />,
  };
  return (
    <div ref={measured} className="flex min-h-0 flex-1 flex-col">
      {width > 0 && (
        <Table
          // The table measures its rows once.
          key={String(narrow)}
          label={scope ? 'Activity' : 'Audit log'}
          columns={[eventColumn, ...(narrow ? [] : wideColumns), outcomeColumn]}
          rows={lines}
          rowKey={({ id }) => id}
          isCurrent={({ id }) => id === `entry ${current}`}
          rowHeight={narrow ? 108 : 48}
          paging={log}
          scrollKey={`audit ${JSON.stringify([scope, filters])}`}
          empty={empty}
        />
      )}
      <StatusBar>
        <p className="mr-auto">
          {log.data && count(log.data.length, 'line')}
          {log.hasNextPage && ' so far. Scroll for more.'}
        </p>
        <p>Changes made with other S3 clients are not listed.</p>
      </StatusBar>
    </div>
  );
}
