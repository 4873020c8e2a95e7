import clsx from 'clsx';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { ListEnd } from './list-end';
import { type Paging, unpaged } from './paging';
import { useVirtualRows } from './use-virtual-rows';

export interface Column<Row> {
  header: string;
  /** For a column of buttons: the header is read out but not shown. */
  hideHeader?: boolean;
  /** A control before the header's text. */
  lead?: ReactNode;
  /** Width and alignment, for header and cells alike. */
  className: string;
  /** In pixels, where it depends on the rows. Such a table scrolls sideways. */
  width?: number;
  sort?: { order?: 'ascending' | 'descending'; onSort: () => void };
  cell: (row: Row) => ReactNode;
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  rowKey: (row: Row) => string;
  /** Omitted if all rows are already loaded. */
  paging?: Paging;
  empty: ReactNode;
  isCurrent?: (row: Row) => boolean;
  isSelected?: (row: Row) => boolean;
  rowProps?: (row: Row) => ComponentProps<'div'>;
  onStep?: (from: number, to: number, withShift: boolean) => void;
  rowHeight?: number;
  /** Lets rows grow beyond `rowHeight`, for text that wraps. */
  growRows?: boolean;
  /** A line across the whole row, under its cells. It needs `growRows`. */
  rowNote?: (row: Row) => ReactNode;
  /** Identifies this list, so that Back and reload restore its scroll position. */
  scrollKey?: string;
}

/** Makes a cell's link cover its whole row, and take the focus from the arrow keys. */
export const rowLinkClass =
  'row-link flex min-w-0 items-center gap-2.5 outline-none after:absolute after:inset-0 after:-outline-offset-2 after:outline-accent focus-visible:after:outline-2';

function Header<Row>({ header, hideHeader, lead, className, width, sort }: Column<Row>): ReactNode {
  const Arrow = sort?.order === 'descending' ? ArrowDown : ArrowUp;
  return (
    <div
      role="columnheader"
      aria-sort={sort?.order}
      className={clsx('flex items-center eyebrow', className, width && 'shrink-0')}
      style={{ width }}
    >
      {lead}
      {sort ? (
        <button
          type="button"
          className="flex h-6 items-center gap-1 whitespace-nowrap uppercase hover:text-content"
          onClick={sort.onSort}
        >
          {header}
          {sort.order && <Arrow className="size-3!" />}
        </button>
      ) : (
        <span className={hideHeader ? 'sr-only' : 'truncate'}>{header}</span>
      )}
    </div>
  );
}

/** The virtualised table that every list uses. */
export function Table<Row>(props: TableProps<Row>): ReactNode {
  const {
    label,
    columns,
    rows,
    rowKey,
    paging = unpaged,
    isCurrent,
    isSelected,
    rowProps,
    rowHeight = 36,
    growRows,
    rowNote,
  } = props;
  const count = rows.length;
  const { scroller, visibleLines, height, complete, measure } = useVirtualRows({
    ...props,
    count,
    paging,
    lineHeight: rowHeight,
  });
  const sideways = columns.some(({ width }) => width);
  // If the rows have nothing focusable, the table itself must be focusable for keyboard scrolling.
  const [plain, setPlain] = useState(false);
  const checkRows = (group: HTMLElement | null): void => {
    if (group) setPlain(visibleLines.length > 0 && !group.querySelector('.row-link, button, input'));
  };
  return (
    <div
      {...scroller}
      {...((sideways || plain) && { tabIndex: 0, role: 'group', 'aria-label': label })}
      className="@container min-h-0 flex-1 scroll-pt-8 overflow-y-auto -outline-offset-2"
    >
      <div
        role="table"
        aria-label={label}
        aria-rowcount={complete ? count + 1 : -1}
        aria-busy={paging.isPlaceholderData}
        className={clsx(sideways && 'w-max min-w-full')}
      >
        <div
          role="row"
          aria-rowindex={1}
          className="sticky top-0 z-10 flex h-8 items-center gap-4 border-b bg-sunken px-4"
        >
          {columns.map((column, index) => (
            <Header key={index} {...column} />
          ))}
        </div>
        <div ref={checkRows} role="rowgroup" className="relative" style={{ height }}>
          {visibleLines.map(({ index, start }) => {
            const row = rows[index];
            if (row === undefined) return null;
            const note = rowNote?.(row);
            return (
              <div
                key={rowKey(row)}
                {...rowProps?.(row)}
                ref={growRows ? measure : undefined}
                data-index={index}
                role="row"
                aria-rowindex={index + 2}
                aria-current={isCurrent?.(row) || undefined}
                data-entry={index}
                data-selected={isSelected?.(row) || undefined}
                className={clsx(
                  'group/row absolute inset-x-0 flex items-center gap-x-4 border-b px-4 hover:bg-sunken aria-[current]:bg-accent-soft data-selected:bg-accent-soft',
                  growRows && 'py-1',
                  note && 'flex-wrap',
                )}
                style={{ top: start, [growRows ? 'minHeight' : 'height']: rowHeight }}
              >
                {columns.map(({ className, width, cell }, column) => (
                  <div
                    key={column}
                    role="cell"
                    className={clsx('flex items-center', className, width && 'shrink-0')}
                    style={{ width }}
                  >
                    {cell(row)}
                  </div>
                ))}
                {note && (
                  <div role="cell" className="w-full pb-1">
                    {note}
                  </div>
                )}
              </div>
            );
          })}
        </div>
      </div>
      <ListEnd paging={paging} count={count} empty={props.empty} />
    </div>
  );
}
