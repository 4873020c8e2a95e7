import { useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { Folder } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef } from 'react';
import { flushSync } from 'react-dom';
import { keyLabel } from '@/components/context/key-label';
import { closedPanel, intoFolder, useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import type { SelectionState } from '@/components/selection/use-selection';
import { Badge } from '@/components/ui/badge';
import { FileIcon } from '@/components/ui/file-icon';
import { rowLinkClass } from '@/components/ui/table/table';
import { TickBox } from '@/components/ui/table/tick-box';
import { nameOf } from '@/lib/model/keys';
import type { FolderEntry } from '@/lib/model/schemas/object';
import { folderQuery } from './queries';

const hoverIntentMs = 120;

export function EntryIcon({ entry: { kind, key, deleted } }: { entry: FolderEntry }): ReactNode {
  if (kind === 'object') return <FileIcon name={key} />;
  return <Folder className={deleted ? 'text-muted' : 'fill-accent/15 text-accent'} />;
}

/** An entry's tick box, and its name as a link over the whole row or tile. */
export function EntryLink({
  entry,
  selecting,
  icon,
}: {
  entry: FolderEntry;
  selecting: SelectionState;
  icon?: ReactNode;
}): ReactNode {
  const { kind, key, deleted, versionId, perhapsEmpty } = entry;
  const { bucket, view, go } = useOpenBucket();
  const queryClient = useQueryClient();
  const hover = useRef<ReturnType<typeof setTimeout>>(undefined);
  const folder = kind === 'folder';
  const object = { key, version: view.at && versionId, compare: undefined };
  const prefetch = (): void =>
    void queryClient.prefetchInfiniteQuery(
      folderQuery(bucket, { prefix: key, deleted: view.deleted, at: view.at }),
    );
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.key === 'x' && !event.ctrlKey && !event.metaKey) selecting.toggle(entry, false);
    if (event.key !== ' ') return;
    event.preventDefault();
    if (folder) return;
    flushSync(() =>
      go(view.key === key && view.tab === 'preview' ? closedPanel : { ...object, tab: 'preview' }),
    );
    // Takes the focus back from the panel, so that the arrow keys move to the next row.
    event.currentTarget.focus();
  };
  return (
    <>
      <TickBox
        label={`Select ${keyLabel(key)}${folder ? '/' : ''}`}
        checked={selecting.has(entry)}
        onToggle={(range) => selecting.toggle(entry, range)}
      />
      <ViewLink
        to={
          folder
            ? intoFolder(key)
            : { ...object, ...(deleted ? { tab: 'history' } : view.grid && !view.tab && { tab: 'preview' }) }
        }
        draggable={false}
        className={clsx(rowLinkClass, '-ml-2 min-w-6!')}
        onClickCapture={(event) => {
          if (!event.shiftKey) return;
          event.preventDefault();
          selecting.toggle(entry, true);
        }}
        onKeyDown={onKeyDown}
        onMouseEnter={() =>
          (hover.current = folder && !view.sort ? setTimeout(prefetch, hoverIntentMs) : undefined)
        }
        onMouseLeave={() => clearTimeout(hover.current)}
      >
        {icon}
        <bdi
          className={clsx(
            'truncate whitespace-pre',
            deleted && 'line-through',
            (deleted || !nameOf(key)) && 'text-muted',
          )}
        >
          {keyLabel(key)}
          {folder && <span className="text-muted">/</span>}
        </bdi>
      </ViewLink>
      {deleted && <Badge tone="danger">Deleted</Badge>}
      {perhapsEmpty && <Badge>May have been empty</Badge>}
    </>
  );
}
