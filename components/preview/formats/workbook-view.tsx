import { Table2 } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { CheckField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { NoticeStrip } from '@/components/ui/notice';
import { formattedText } from '@/lib/client/preview/office/cell-value';
import { columnName, readSheet, type Sheet } from '@/lib/client/preview/office/sheet';
import { openWorkbook, type SheetRef, type Workbook } from '@/lib/client/preview/office/workbook';
import { count } from '@/lib/model/count';
import { CellGrid } from '../cell-grid';
import { useContentQuery } from '../use-content-query';
import type { ViewProps } from '../view-props';
import { FormatLoaded } from './format-loaded';

function Cells({
  sheet,
  formatted,
  controls,
}: {
  sheet: Sheet;
  formatted: boolean;
  controls: ReactNode;
}): ReactNode {
  const { header, rows } = useMemo(() => {
    const texts = Array.from(sheet.rows, (row = []) =>
      Array.from(row, (cell) => (cell ? (formatted ? formattedText(cell) : cell.value) : '')),
    );
    const length = texts.reduce((most, row) => Math.max(most, row.length), 0);
    return { header: Array.from({ length }, (_, index) => columnName(index)), rows: texts };
  }, [sheet, formatted]);
  return (
    <>
      {sheet.notices.map((notice) => (
        <NoticeStrip key={notice}>{notice}</NoticeStrip>
      ))}
      {rows.length > 0 ? (
        <CellGrid label="Cells" header={header} rows={rows} />
      ) : (
        <div className="min-h-0 flex-1">
          {!sheet.cut && <EmptyState icon={Table2} text="This sheet has no values." />}
        </div>
      )}
      <StatusBar>
        {controls}
        <p className="ml-auto">
          {sheet.cut && 'First '}
          {count(rows.length, 'row')}
        </p>
      </StatusBar>
    </>
  );
}

interface SheetProps extends ViewProps {
  workbook: Workbook;
  sheet: SheetRef;
  formatted: boolean;
}

function OneSheet({ content, controls, workbook, sheet, formatted }: SheetProps): ReactNode {
  const cells = useContentQuery(content.source, ['sheet', sheet], (signal) =>
    readSheet(workbook, sheet, signal),
  );
  return (
    <FormatLoaded query={cells} controls={controls}>
      {(loaded) => <Cells sheet={loaded} formatted={formatted} controls={controls} />}
    </FormatLoaded>
  );
}

function Sheets({ workbook, ...view }: ViewProps & { workbook: Workbook }): ReactNode {
  const { sheets } = workbook;
  const [index, setIndex] = useState(
    Math.max(
      0,
      sheets.findIndex(({ hidden, path }) => path && !hidden),
    ),
  );
  const [formatted, setFormatted] = useState(false);
  const sheet = sheets[index];
  const options = sheets.map(({ name, hidden }, at) => ({
    value: String(at),
    label: hidden ? `${name} (hidden)` : name,
  }));
  return (
    <>
      <Toolbar>
        <div className="w-40">
          <SelectField
            compact
            label="Sheet"
            options={options}
            value={String(index)}
            onChange={(at) => setIndex(Number(at))}
          />
        </div>
        <p className="mr-auto text-xs text-muted">{count(sheets.length, 'sheet')}</p>
        <CheckField label="Number formats" checked={formatted} onChange={setFormatted} />
      </Toolbar>
      {/* With the key, one sheet's cells never stay on screen under the name of another. */}
      {sheet && <OneSheet key={index} {...view} workbook={workbook} sheet={sheet} formatted={formatted} />}
    </>
  );
}

export function WorkbookView(props: ViewProps): ReactNode {
  const workbook = useContentQuery(props.content.source, ['workbook'], () => openWorkbook(props.content));
  return (
    <FormatLoaded query={workbook} controls={props.controls}>
      {(opened) => <Sheets {...props} workbook={opened} />}
    </FormatLoaded>
  );
}
