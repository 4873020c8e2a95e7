import { type ReactNode, useState } from 'react';
import { CheckField } from '@/components/ui/form/fields';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { readParquetStart } from '@/lib/client/preview/parquet';
import { count } from '@/lib/model/count';
import { CellGrid } from './cell-grid';
import { useContentQuery } from './use-content-query';
import type { ViewProps } from './view-props';

export function ParquetView({ content, controls }: ViewProps): ReactNode {
  const start = useContentQuery(content.source, ['parquet'], () => readParquetStart(content));
  const [showSchema, setShowSchema] = useState(false);
  const { schema = [], header = [], rows = [], rowCount = 0 } = start.data ?? {};
  const unread = schema.length - header.length;
  return (
    <>
      <div className="flex min-h-0 flex-1 flex-col">
        <Loaded query={start}>
          {() =>
            showSchema ? (
              <CellGrid
                label="Schema"
                header={['Column', 'Type', 'Null']}
                rows={schema.map(({ name, type, required }) => [name, type, required ? 'never' : 'allowed'])}
              />
            ) : (
              <CellGrid label="Rows" header={header} rows={rows} />
            )
          }
        </Loaded>
      </div>
      <StatusBar>
        {controls}
        <CheckField label="Schema" checked={showSchema} onChange={setShowSchema} />
        {start.data && (
          <p className="ml-auto">
            {rows.length} of {count(rowCount, 'row')}
            {unread > 0 && `, without ${count(unread, 'column')} too large to read here`}
          </p>
        )}
      </StatusBar>
    </>
  );
}
