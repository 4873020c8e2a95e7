import { type ReactNode, useMemo } from 'react';
import { CodeView } from '@/components/ui/code-view';
import { Loaded } from '@/components/ui/loaded';
import { StatusBar } from '@/components/ui/status-bar';
import { indentJson } from '@/lib/client/preview/indent-json';
import { TextView } from './text-view';
import { useTextStart } from './use-text-start';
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
        <p className="border-b bg-notice-soft px-4 py-1.5 text-xs wrap-anywhere text-notice">
          Shown as it is stored. {indented.message}
        </p>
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
