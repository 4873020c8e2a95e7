import { type ReactNode, useState } from 'react';
import { CodeView } from '@/components/ui/code/code-view';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { sizeText } from '@/components/ui/size';
import { type Anchor, readWindow } from '@/lib/client/preview/text-window';
import { Pager } from './pager';
import { useContentQuery } from './use-content-query';
import type { ViewProps } from './view-props';

const windowBytes = 256 * 1024;

export function TextView({ content, encoding, controls }: ViewProps): ReactNode {
  const [anchor, setAnchor] = useState<Anchor>({ from: 0 });
  const piece = useContentQuery(content.source, ['text', encoding, anchor], async () => ({
    ...(await readWindow(content, encoding, anchor, windowBytes)),
    id: JSON.stringify([encoding, anchor]),
    backwards: 'to' in anchor,
  }));
  const { from = 0, to = content.size } = piece.data ?? {};
  const anchors = {
    first: { from: 0 },
    previous: { to: from },
    next: { from: to },
    last: { to: content.size },
  };
  return (
    <>
      <div className="flex min-h-0 flex-1 flex-col">
        <Loaded query={piece}>
          {({ id, text, backwards }) => (
            <CodeView
              key={id}
              label="Content"
              fileName={content.source.name}
              text={text}
              unnumbered={from > 0}
              atEnd={backwards}
            />
          )}
        </Loaded>
      </div>
      <StatusBar>
        {controls}
        <Pager atStart={from === 0} atEnd={to === content.size} onMove={(move) => setAnchor(anchors[move])}>
          {to === content.size ? `Last ${sizeText(to - from)}` : `${sizeText(from)} to ${sizeText(to)}`}
        </Pager>
      </StatusBar>
    </>
  );
}
