import { Table2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { NoticeStrip } from '@/components/ui/notice';
import { type Column, Table } from '@/components/ui/table/table';
import { count } from '@/lib/model/count';

const maxColumns = 200;
const numberLike = /^[-+(]?[\d.,' ]*\d[%)]?$/;

/** Rows of text, each cell as it is. A line break in a cell shows as ↵, and the whole cell on hover. */
export function CellGrid({
  label,
  header,
  rows,
}: {
  label: string;
  header: string[];
  rows: string[][];
}): ReactNode {
  const numbers = useMemo(() => [...rows.keys()], [rows]);
  const width = useMemo(
    () => rows.reduce((most, row) => Math.max(most, row.length), header.length),
    [header, rows],
  );
  const columns = Array.from({ length: Math.min(width, maxColumns) }, (_, index): Column<number> => {
    const sample = rows.slice(0, 200).flatMap((row) => row[index] || []);
    const longest = Math.max(...[header[index] ?? '', ...sample].map((cell) => cell.length));
    return {
      header: header[index] || `Column ${index + 1}`,
      hideHeader: !header[index],
      width: Math.min(320, 12 + 8 * longest),
      className: `tracking-normal! whitespace-pre normal-case! ${sample.length > 0 && sample.every((cell) => numberLike.test(cell)) ? 'justify-end' : ''}`,
      cell: (row) => (
        <bdi title={rows[row]?.[index]} className="truncate text-[13px] whitespace-pre">
          {rows[row]?.[index]?.replaceAll('\n', '↵')}
        </bdi>
      ),
    };
  });
  const numbering: Column<number> = {
    header: 'Row',
    hideHeader: true,
    width: 8 * String(rows.length).length,
    className: 'justify-end text-xs text-muted',
    cell: (row) => row + 1,
  };
  return (
    <>
      <Table
        label={label}
        columns={[numbering, ...columns]}
        rows={numbers}
        rowKey={String}
        rowHeight={30}
        empty={<EmptyState icon={Table2} text="There are no rows under the header." />}
      />
      {width > maxColumns && (
        <NoticeStrip>
          These are the first {maxColumns} of {count(width, 'column')}.
        </NoticeStrip>
      )}
    </>
  );
}
