import { useVirtualizer } from '@tanstack/react-virtual';
import clsx from 'clsx';
import { type ReactNode, useEffect, useRef } from 'react';
import { ErrorView } from './error-view';
import { Skeleton } from './loaded';
import { useKeptScroll } from './use-kept-scroll';

export interface Column<Row> {
  header: string;
  /** For a column of buttons: the header is read out but not shown. */
  hideHeader?: boolean;
  /** A control before the header's text. */
  lead?: ReactNode;
  /** Width and alignment, for header and cells alike. */
  className: string;
  cell: (row: Row) => ReactNode;
}

/** The part of a TanStack infinite query that a table needs. */
interface Paging {
  isPending: boolean;
  isFetching: boolean;
  isPlaceholderData: boolean;
  isFetchNextPageError: boolean;
  hasNextPage: boolean;
  error: Error | null;
  fetchNextPage: () => unknown;
  refetch: () => unknown;
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  rowKey: (row: Row) => string;
  /** Left out where all rows are at hand. */
  paging?: Paging;
  empty: ReactNode;
  isCurrent?: (row: Row) => boolean;
  isSelected?: (row: Row) => boolean;
  rowHeight?: number;
  /** Names this list, so that Back and reload return to the same place in it. */
  scrollKey?: string;
}

/** Makes a cell's link cover its whole row. */
export const rowLinkClass =
  'flex min-w-0 items-center gap-2.5 outline-none after:absolute after:inset-0 after:-outline-offset-2 after:outline-accent focus-visible:after:outline-2';

const rowsAhead = 50;
const unpaged: Paging = {
  isPending: false,
  isFetching: false,
  isPlaceholderData: false,
  isFetchNextPageError: false,
  hasNextPage: false,
  error: null,
  fetchNextPage: () => undefined,
  refetch: () => undefined,
};

/** The one table. It draws only the rows in sight and asks for pages as their turn nears. */
export function Table<Row>(props: TableProps<Row>): ReactNode {
  const {
    label,
    columns,
    rows,
    rowKey,
    paging = unpaged,
    empty,
    isCurrent,
    isSelected,
    rowHeight = 36,
    scrollKey,
  } = props;
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- Nothing that it returns is memoised.
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
  });
  const inSight = virtualizer.getVirtualItems();
  const { hasNextPage, isFetching, isPlaceholderData, error, fetchNextPage } = paging;
  const complete = !paging.isPending && !hasNextPage;
  useKeptScroll(
    scroller,
    isPlaceholderData || paging.isPending ? undefined : scrollKey,
    rows.length,
    complete,
  );

  // A page can be short or empty before the end, so this goes on until the rows outrun the view.
  const wantsMore =
    hasNextPage && !isFetching && !error && (inSight.at(-1)?.index ?? 0) + rowsAhead >= rows.length;
  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  });

  return (
    <div ref={scroller} className="@container min-h-0 flex-1 scroll-pt-8 overflow-y-auto">
      <div
        role="table"
        aria-label={label}
        aria-rowcount={complete ? rows.length + 1 : -1}
        aria-busy={isPlaceholderData}
      >
        <div
          role="row"
          aria-rowindex={1}
          className="sticky top-0 z-10 flex h-8 items-center gap-4 border-b bg-sunken px-4"
        >
          {columns.map((column) => (
            <div
              key={column.header}
              role="columnheader"
              className={clsx('flex items-center eyebrow', column.className)}
            >
              {column.lead}
              <span className={clsx(column.hideHeader && 'sr-only')}>{column.header}</span>
            </div>
          ))}
        </div>
        <div role="rowgroup" className="relative" style={{ height: virtualizer.getTotalSize() }}>
          {inSight.map(({ index, start }) => {
            const row = rows[index];
            if (row === undefined) return null;
            return (
              <div
                key={rowKey(row)}
                role="row"
                aria-rowindex={index + 2}
                aria-current={isCurrent?.(row) || undefined}
                data-selected={isSelected?.(row) || undefined}
                className="group/row absolute inset-x-0 flex items-center gap-4 border-b px-4 hover:bg-sunken aria-[current]:bg-accent-soft data-selected:bg-accent-soft"
                style={{ top: start, height: rowHeight }}
              >
                {columns.map((column) => (
                  <div
                    key={column.header}
                    role="cell"
                    className={clsx('flex items-center', column.className)}
                  >
                    {column.cell(row)}
                  </div>
                ))}
              </div>
            );
          })}
        </div>
      </div>
      {error ? (
        <div className="sticky bottom-0 p-4">
          <ErrorView error={error} onRetry={paging.isFetchNextPageError ? fetchNextPage : paging.refetch} />
        </div>
      ) : !complete || (isPlaceholderData && rows.length === 0) ? (
        <Skeleton />
      ) : (
        rows.length === 0 && empty
      )}
    </div>
  );
}
