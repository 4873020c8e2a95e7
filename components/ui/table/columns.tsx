import clsx from 'clsx';
import { Size } from '../size';
import { Time } from '../time';
import type { Column } from './table';

type Cell<Row, Value> = (row: Row) => Value | null | undefined;

/** A column of secondary text, on one line. */
export function textColumn<Row>(header: string, className: string, textOf: Cell<Row, string>): Column<Row> {
  return {
    header,
    className,
    cell: (row) => <bdi className="truncate text-[13px] text-secondary">{textOf(row)}</bdi>,
  };
}

export function timeColumn<Row>(
  header: string,
  className: string,
  timeOf: Cell<Row, string>,
  none?: string,
): Column<Row> {
  return {
    header,
    className,
    cell: (row) => {
      const time = timeOf(row);
      return <span className="text-[13px] text-muted">{time ? <Time value={time} /> : none}</span>;
    },
  };
}

export function sizeColumn<Row>(
  header: string,
  className: string,
  bytesOf: Cell<Row, number>,
  none?: string,
): Column<Row> {
  return {
    header,
    className: clsx('w-18 justify-end', className),
    cell: (row) => {
      const bytes = bytesOf(row);
      return (
        <span className="text-[13px]">
          {typeof bytes === 'number' ? <Size bytes={bytes} aligned /> : none}
        </span>
      );
    },
  };
}
