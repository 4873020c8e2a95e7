import { type ReactNode, useState } from 'react';
import { rowId } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { ListEnd } from '@/components/ui/table/list-end';
import { useVirtualRows } from '@/components/ui/table/use-virtual-rows';
import { useWidth } from '@/components/ui/use-width';
import { apiUrl } from '@/lib/client/api';
import { MiB } from '@/lib/model/objects/parts';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { EntriesProps } from './entries-props';
import { EntryIcon, EntryLink } from './entry-link';

const [tileWidth, lineHeight] = [168, 176];
/** The browser scales the image itself, so each thumbnail costs its whole download. */
const maxBytes = 16 * MiB;
const pictures = /\.(png|jpe?g|gif|webp|avif|bmp|ico|svg)$/i;

function Thumbnail({ entry }: { entry: FolderEntry }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const { kind, key, versionId, size = 0, deleted } = entry;
  const [failed, setFailed] = useState(false);
  if (kind === 'folder' || deleted || failed || size > maxBytes || !pictures.test(key))
    return <EntryIcon entry={entry} />;
  const src = apiUrl('GET /connections/{connection}/buckets/{bucket}/content', {
    params: bucket,
    // A listing has no revision, but these two change when the picture is replaced.
    query: { key, versionId: view.at && versionId, revision: `${entry.lastModified}-${size}` },
  });
  return (
    // eslint-disable-next-line @next/next/no-img-element -- Stored bytes are shown as they are, never processed on the server.
    <img
      src={src}
      alt=""
      loading="lazy"
      decoding="async"
      className="size-full object-contain"
      onError={() => setFailed(true)}
    />
  );
}

export function FolderGrid(props: EntriesProps): ReactNode {
  const { rows, paging, selecting, empty, menuOf, rowProps, isCurrent } = props;
  const [measured, width] = useWidth();
  const perLine = Math.max(2, Math.floor(width / tileWidth));
  const count = width > 0 ? rows.length : 0;
  const { scroller, visibleLines, height } = useVirtualRows({ ...props, count, perLine, lineHeight });
  return (
    <div {...scroller} className="min-h-0 flex-1 overflow-y-auto p-2.5">
      <div ref={measured} role="list" aria-label="Objects" className="relative" style={{ height }}>
        {visibleLines.flatMap(({ index: line, start }) =>
          rows.slice(line * perLine, (line + 1) * perLine).map((entry, column) => (
            <div
              key={rowId(entry)}
              {...rowProps(entry)}
              role="listitem"
              aria-current={isCurrent(entry) || undefined}
              data-entry={line * perLine + column}
              data-selected={selecting.has(entry) || undefined}
              className="group/row absolute flex flex-col rounded-md p-1.5 pb-0 hover:bg-sunken aria-[current]:bg-accent-soft data-selected:bg-accent-soft"
              style={{
                top: start,
                left: `${(100 * column) / perLine}%`,
                width: `${100 / perLine}%`,
                height: lineHeight,
              }}
            >
              <div className="flex min-h-0 flex-1 items-center justify-center overflow-hidden rounded-sm border bg-sunken *:[svg]:size-8!">
                <Thumbnail key={entry.lastModified} entry={entry} />
              </div>
              <div className="flex h-9 shrink-0 items-center gap-2 pl-1 text-[13px] *:[button]:ml-auto">
                <EntryLink entry={entry} selecting={selecting} />
                {menuOf(entry)}
              </div>
            </div>
          )),
        )}
      </div>
      <ListEnd paging={paging} count={rows.length} empty={empty} />
    </div>
  );
}
