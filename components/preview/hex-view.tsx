import { type ReactNode, useState } from 'react';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { useWidth } from '@/components/ui/use-width';
import { hexOf } from '@/lib/client/bytes';
import { Pager } from './pager';
import { useContentQuery } from './use-content-query';
import type { ViewProps } from './view-props';

const pageBytes = 4096;

function dump(bytes: Uint8Array, offset: number, perLine: number): ReactNode[] {
  return Array.from({ length: Math.ceil(bytes.length / perLine) }, (_, line) => {
    const piece = bytes.subarray(line * perLine, (line + 1) * perLine);
    return (
      <div key={line}>
        <span className="text-muted">{(offset + line * perLine).toString(16).padStart(8, '0')}</span>{' '}
        {hexOf(piece, ' ').padEnd(3 * perLine)}
        <span className="text-secondary">{String.fromCharCode(...piece).replace(/[^ -~]/g, '·')}</span>
      </div>
    );
  });
}

export function HexView({ content, controls }: ViewProps): ReactNode {
  const [at, setAt] = useState(0);
  const [measured, width] = useWidth();
  const page = useContentQuery(content.source, ['hex', at], async () => ({
    at,
    bytes: await content.read(at, at + pageBytes),
  }));
  const last = Math.floor((content.size - 1) / pageBytes) * pageBytes;
  const offsets = { first: 0, previous: at - pageBytes, next: at + pageBytes, last };
  return (
    <>
      <div
        ref={measured}
        role="group"
        aria-label="Bytes"
        tabIndex={0}
        className="min-h-0 flex-1 overflow-auto -outline-offset-2"
      >
        <Loaded query={page}>
          {(shown) => (
            <div className="px-4 py-3 font-mono text-[11px] leading-5 whitespace-pre @3xl:text-xs @3xl:leading-5">
              {dump(shown.bytes, shown.at, width < 500 ? 8 : 16)}
            </div>
          )}
        </Loaded>
      </div>
      <StatusBar>
        {controls}
        <Pager atStart={at === 0} atEnd={at >= last} onMove={(move) => setAt(offsets[move])}>
          From byte {at.toLocaleString('en')}
        </Pager>
      </StatusBar>
    </>
  );
}
