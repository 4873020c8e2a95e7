import { Table2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { NoticeStrip } from '@/components/ui/notice';
import { type Column, Table } from '@/components/ui/table/table';
import { count } from '@/lib/model/count';

const maxColumns = 200;
const numberLike = /^[-+(]?[\d.,' ]*\d[%)]?$/;

/** Control characters have no shape of their own, so each is shown as its symbol. */
const visible = (text: string): string =>
  text
    .replaceAll('\n', '↵')
    .replace(/[\0-\x08\x0B-\x1F]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt(0)));

/** Rows of text, each cell as it is. A line break in a cell shows as ↵, and the whole cell on hover. */
export function CellGrid({
  label,
  header,
  rows,
  firstRow = 1,
}: {
  label: string;
  header: string[];
  /** Null is a missing value, which differs from an empty text. */
  rows: (string | null)[][];
  /** The number of the first row. */
  firstRow?: number;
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
      width: Math.min(320, 12 + 8 * Math.max(longest, 'null'.length)),
      className: `tracking-normal! whitespace-pre normal-case! ${sample.length > 0 && sample.every((cell) => numberLike.test(cell)) ? 'justify-end' : ''}`,
      cell: (row) => {
        const text = rows[row]?.[index];
        if (text === null) return <i className="text-[13px] text-muted">null</i>;
        return (
          <bdi title={text} className="truncate text-[13px] whitespace-pre">
            {text && visible(text)}
          </bdi>
        );
      },
    };
  });
  const numbering: Column<number> = {
    header: 'Row',
    hideHeader: true,
    width: 8 * String(rows.length + firstRow - 1).length,
    className: 'justify-end text-xs text-muted',
    cell: (row) => row + firstRow,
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
