import { type ReactNode, useMemo } from 'react';
import { CodeView } from '@/components/ui/code/code-view';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { NoticeStrip } from '@/components/ui/notice';
import { indentJson } from '@/lib/client/preview/indent-json';
import { TextView } from './text-view';
import { useTextStart } from './use-content-query';
import type { ViewProps } from './view-props';

function Indented({ text, cut, ...view }: ViewProps & { text: string; cut: boolean }): ReactNode {
  const indented = useMemo(() => {
    try {
      return cut ? new Error('It is over 4 MiB.') : indentJson(text);
    } catch (error) {
      return new Error(`It is not valid JSON: ${(error as Error).message}`);
    }
  }, [text, cut]);
  if (indented instanceof Error) {
    return (
      <>
        <NoticeStrip>Shown as it is stored. {indented.message}</NoticeStrip>
        <TextView {...view} />
      </>
    );
  }
  return (
    <>
      <CodeView key={indented} label="Content" fileName="indented.json" text={indented} />
      <StatusBar>{view.controls}</StatusBar>
    </>
  );
}

export function JsonView(props: ViewProps): ReactNode {
  return <Loaded query={useTextStart(props, 4)}>{(start) => <Indented {...props} {...start} />}</Loaded>;
}
