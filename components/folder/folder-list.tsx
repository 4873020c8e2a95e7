import clsx from 'clsx';
import { FolderOpen, SearchX } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { SelectionState } from '@/components/selection/use-selection';
import type { BeginAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { onDemand } from '@/components/ui/on-demand';
import { ChooseFilesButton } from '@/components/uploads/upload-controls';
import { folderPath } from '@/lib/client/address';
import { visibleText } from '@/lib/model/keys';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { EntriesProps } from './entries-props';
import { EntryMenu } from './entry-menu';
import { FolderTable } from './folder-table';
import type { DragHandlers } from './use-drag-to-move';
import type { FolderRows } from './use-folder-rows';

const FolderGrid = onDemand<EntriesProps>(async () => (await import('./folder-grid')).FolderGrid);

function EmptyFolder(): ReactNode {
  const { view, go, whyNotAllowed } = useOpenBucket();
  const { prefix, filter, at } = view;
  if (filter) {
    return (
      <EmptyState
        icon={SearchX}
        text={`No name here starts with “${visibleText(filter)}”. The filter is case-sensitive.`}
      >
        <Button onClick={() => go({ filter: undefined }, 'replace')}>Clear the filter</Button>
      </EmptyState>
    );
  }
  if (at)
    return (
      <EmptyState
        icon={FolderOpen}
        text="This folder was empty at that time. Pick a later time on the bar above."
      />
    );
  return (
    <EmptyState
      icon={FolderOpen}
      text={`This ${prefix ? 'folder' : 'bucket'} is empty.${whyNotAllowed('object:write', prefix) ? '' : ' Drop files anywhere to upload them.'}`}
    >
      <ChooseFilesButton />
    </EmptyState>
  );
}

interface FolderListProps {
  folder: FolderRows;
  selecting: SelectionState;
  dragging: DragHandlers;
  onAction: BeginAction;
}

export function FolderList({
  folder: { entries = [], paging, sorted },
  selecting,
  dragging,
  onAction,
}: FolderListProps): ReactNode {
  const { bucket, view } = useOpenBucket();
  const { prefix, filter, deleted, from, sort, grid } = view;
  const [menuFor, setMenuFor] = useState<FolderEntry>();
  const box = useRef<HTMLDivElement>(null);
  const byKeyboard = useRef(false);
  const settled = !paging.isPlaceholderData && !paging.isPending;
  // The link that opened this folder had the focus and has been removed, so the first row takes the focus.
  useEffect(() => {
    if (settled && byKeyboard.current && document.activeElement === document.body)
      box.current?.querySelector<HTMLElement>('.row-link')?.focus({ preventScroll: true });
  }, [settled, prefix]);
  const Entries = grid ? FolderGrid : FolderTable;
  return (
    <div
      ref={box}
      // The previous rows stay while the folder is being sorted, and must not pass for the result.
      className={clsx('flex min-h-0 flex-1 flex-col', sorted !== undefined && 'opacity-40')}
      onKeyDownCapture={() => (byKeyboard.current = true)}
      onPointerDownCapture={() => (byKeyboard.current = false)}
    >
      <Entries
        rows={entries}
        paging={paging}
        selecting={selecting}
        scrollKey={folderPath(bucket, { prefix, filter, deleted, from, sort, grid })}
        empty={<EmptyFolder />}
        menuOf={(entry) => (
          <EntryMenu entry={entry} openFor={menuFor} onOpen={setMenuFor} onAction={onAction} />
        )}
        rowProps={(entry) => ({
          ...dragging.from(entry),
          ...(entry.kind === 'folder' && dragging.onto(entry.key)),
          // With Shift, the browser's own context menu opens.
          onContextMenu: (event) => event.shiftKey || (event.preventDefault(), setMenuFor(entry)),
        })}
        isCurrent={({ kind, key }) => kind === 'object' && key === view.key}
        onStep={(start, end, withShift) => withShift && selecting.extend(start, end)}
      />
    </div>
  );
}
