import { type ReactNode, useMemo } from 'react';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { NoticeStrip } from '@/components/ui/notice';
import { readJsonLines } from '@/lib/client/preview/json-lines';
import { count } from '@/lib/model/count';
import { CellGrid } from '../cell-grid';
import { useTextStart } from '../use-content-query';
import type { ViewProps } from '../view-props';
import { FormatLoaded } from './format-loaded';

function Records({ text, cut, controls }: { text: string; cut: boolean; controls: ReactNode }): ReactNode {
  const records = useMemo(() => readJsonLines(text, cut), [text, cut]);
  return (
    <>
      {records.notices.map((notice) => (
        <NoticeStrip key={notice}>{notice}</NoticeStrip>
      ))}
      <CellGrid label="Rows" header={records.header} rows={records.rows} />
      <StatusBar>
        {controls}
        <p className="ml-auto">
          {records.cut && 'First '}
          {count(records.rows.length, 'row')}
        </p>
      </StatusBar>
    </>
  );
}

export function JsonLinesView(props: ViewProps): ReactNode {
  return (
    <FormatLoaded query={useTextStart(props, 2)} controls={props.controls}>
      {(start) => <Records {...start} controls={props.controls} />}
    </FormatLoaded>
  );
}
