import { type DragEvent, type HTMLAttributes, useRef } from 'react';
import { type FolderSelection, jobScope, withoutDeleted } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { SelectionState } from '@/components/selection/use-selection';
import { useRunInPlace } from '@/components/selection/use-selection-action';
import type { FolderEntry } from '@/lib/model/schemas/object';

type Handlers = HTMLAttributes<HTMLElement>;

export interface DragHandlers {
  from: (row: FolderEntry) => Handlers;
  onto: (prefix: string) => Handlers;
}

const dragType = 'application/x-strata-rows';

/**
 * Moves rows that are dragged onto a folder in the list or the breadcrumb. Dragging a selected row moves the whole
 * selection.
 */
export function useDragToMove({ selection, has, clear }: SelectionState): DragHandlers {
  const { bucket, view, whyNotAllowed } = useOpenBucket();
  const runInPlace = useRunInPlace();
  const dragged = useRef<FolderSelection>(undefined);
  const droppableSelection = ({ dataTransfer }: DragEvent, prefix: string): FolderSelection | undefined => {
    const rows = dataTransfer.types.includes(dragType) ? dragged.current?.rows : undefined;
    if (!rows || prefix === dragged.current?.prefix || whyNotAllowed('object:write', prefix))
      return undefined;
    const holdsTarget = ({ kind, key }: FolderEntry): boolean => kind === 'folder' && prefix.startsWith(key);
    const intoItself =
      rows === 'everything'
        ? prefix.startsWith(view.prefix) && !dragged.current?.except?.some(holdsTarget)
        : rows.some(holdsTarget);
    return intoItself ? undefined : dragged.current;
  };
  return {
    from: (row) =>
      view.at || row.deleted || whyNotAllowed('object:delete', row.key)
        ? {}
        : {
            draggable: true,
            onDragStart: ({ dataTransfer }) => {
              dragged.current = withoutDeleted(
                selection && has(row) ? selection : { prefix: view.prefix, rows: [row] },
              );
              dataTransfer.setData(dragType, 'rows');
              dataTransfer.effectAllowed = 'all';
            },
            onDragEnd: () => void (dragged.current = undefined),
          },
    onto: (prefix) => ({
      onDragOver: (event) => {
        if (!droppableSelection(event, prefix)) return;
        event.preventDefault();
        event.dataTransfer.dropEffect = 'move';
        event.currentTarget.toggleAttribute('data-drop', true);
      },
      onDragLeave: ({ currentTarget }) => currentTarget.removeAttribute('data-drop'),
      onDrop: (event) => {
        const moving = droppableSelection(event, prefix);
        if (!moving) return;
        event.preventDefault();
        event.currentTarget.removeAttribute('data-drop');
        clear();
        runInPlace({
          ...bucket,
          ...jobScope(moving),
          kind: 'move',
          onConflict: 'skip',
          to: { ...bucket, prefix },
        });
      },
    }),
  };
}
