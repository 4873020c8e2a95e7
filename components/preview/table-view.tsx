import { type ReactNode, useMemo, useState } from 'react';
import { optionsOf } from '@/components/ui/form/options-of';
import { SelectField } from '@/components/ui/form/select-field';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { NoticeStrip } from '@/components/ui/notice';
import { type Delimiter, delimiters, readSheet } from '@/lib/client/preview/delimited';
import { count } from '@/lib/model/count';
import { CellGrid } from './cell-grid';
import { HeaderSwitch } from './header-switch';
import { useTextStart } from './use-content-query';
import type { ViewProps } from './view-props';

const options = optionsOf(delimiters);

function SheetView({ text, cut, controls }: { text: string; cut: boolean; controls: ReactNode }): ReactNode {
  const [delimiter, setDelimiter] = useState<Delimiter>();
  const [hasHeader, setHasHeader] = useState(true);
  const sheet = useMemo(
    () => readSheet(text, { cut, delimiter, hasHeader }),
    [text, cut, delimiter, hasHeader],
  );
  return (
    <>
      {sheet.problem && <NoticeStrip>{sheet.problem}</NoticeStrip>}
      {sheet.title.length > 0 && (
        <p className="border-b px-4 py-2 text-[13px] font-medium whitespace-pre-wrap wrap-anywhere">
          {sheet.title.join('\n')}
        </p>
      )}
      <CellGrid label="Rows" header={sheet.header} rows={sheet.rows} />
      <StatusBar>
        {controls}
        <div className="w-28 text-content">
          <SelectField
            compact
            label="Delimiter"
            options={options}
            value={sheet.delimiter}
            onChange={setDelimiter}
          />
        </div>
        <HeaderSwitch checked={hasHeader} onChange={setHasHeader} />
        <p className="ml-auto">
          {cut && 'First '}
          {count(sheet.rows.length, 'row')}
        </p>
      </StatusBar>
    </>
  );
}

export function TableView(props: ViewProps): ReactNode {
  return (
    <Loaded query={useTextStart(props, 2)}>
      {(start) => <SheetView {...start} controls={props.controls} />}
    </Loaded>
  );
}
