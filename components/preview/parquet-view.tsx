import { type ReactNode, useMemo, useState } from 'react';
import { CheckField } from '@/components/ui/form/fields';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { NoticeStrip } from '@/components/ui/notice';
import type { ParquetPage } from '@/lib/client/preview/parquet';
import { readParquetInWorker } from '@/lib/client/preview/parquet-in-worker';
import { cachedRanges } from '@/lib/client/preview/range-cache';
import { count } from '@/lib/model/count';
import { CellGrid } from './cell-grid';
import { Pager } from './pager';
import { useContentQuery } from './use-content-query';
import type { ViewProps } from './view-props';

const pageRows = 100;

function Rows({ page: { from, header, rows, notices } }: { page: ParquetPage }): ReactNode {
  return (
    <>
      {notices.map((notice) => (
        <NoticeStrip key={notice}>{notice}</NoticeStrip>
      ))}
      {header.length > 0 && (
        <CellGrid key={from} label="Rows" header={header} rows={rows} firstRow={from + 1} />
      )}
    </>
  );
}

export function ParquetView({ content, controls }: ViewProps): ReactNode {
  const cached = useMemo(() => cachedRanges(content), [content]);
  const [start, setStart] = useState(0);
  const page = useContentQuery(content.source, ['parquet', start], (signal) =>
    readParquetInWorker(cached, { from: start, to: start + pageRows }, signal),
  );
  const [showSchema, setShowSchema] = useState(false);
  const { rowCount = 0, from = start, to = start } = page.data ?? {};
  const last = Math.max(0, Math.ceil(rowCount / pageRows) - 1) * pageRows;
  const starts = { first: 0, previous: start - pageRows, next: start + pageRows, last };
  return (
    <>
      <div className="flex min-h-0 flex-1 flex-col">
        <Loaded query={page}>
          {(loaded) =>
            showSchema ? (
              <CellGrid
                label="Schema"
                header={['Column', 'Type', 'Null']}
                rows={loaded.schema.map(({ name, type, required }) => [
                  name,
                  type,
                  required ? 'never' : 'allowed',
                ])}
              />
            ) : (
              <Rows page={loaded} />
            )
          }
        </Loaded>
      </div>
      <StatusBar>
        {controls}
        <CheckField label="Schema" checked={showSchema} onChange={setShowSchema} />
        {showSchema || (start === 0 && last === 0) ? (
          <p className="ml-auto">{page.data && count(rowCount, 'row')}</p>
        ) : (
          <Pager atStart={start === 0} atEnd={start >= last} onMove={(move) => setStart(starts[move])}>
            {page.data &&
              `${(from + 1).toLocaleString('en')} to ${to.toLocaleString('en')} of ${count(rowCount, 'row')}`}
          </Pager>
        )}
      </StatusBar>
    </>
  );
}
