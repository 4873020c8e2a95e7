import { useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type DragEvent, type HTMLAttributes, useRef } from 'react';
import { type FolderSelection, withoutDeleted } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { Selecting } from '@/components/selection/use-selection';
import { toastError } from '@/components/ui/error-view';
import type { FolderEntry } from '@/lib/model/schemas/object';

type Handlers = HTMLAttributes<HTMLElement>;

export interface Dragging {
  from: (row: FolderEntry) => Handlers;
  onto: (prefix: string) => Handlers;
}

const dragType = 'application/x-strata-rows';

/** Rows are dragged onto a folder, in the list or in the path. A selected row takes the others along. */
export function useDragToMove({ selection, has, clear }: Selecting): Dragging {
  const { bucket, view, cannot } = useOpenBucket();
  const [queryClient, router] = [useQueryClient(), useRouter()];
  const dragged = useRef<FolderSelection>(undefined);
  const takes = ({ dataTransfer }: DragEvent, prefix: string): FolderSelection | undefined => {
    const rows = dataTransfer.types.includes(dragType) ? dragged.current?.rows : undefined;
    if (!rows || prefix === dragged.current?.prefix || cannot('object:write', prefix)) return undefined;
    const intoItself =
      rows === 'everything'
        ? prefix.startsWith(view.prefix)
        : rows.some(({ kind, key }) => kind === 'folder' && prefix.startsWith(key));
    return intoItself ? undefined : dragged.current;
  };
  return {
    from: (row) =>
      view.at || row.deleted || cannot('object:delete', row.key)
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
        if (!takes(event, prefix)) return;
        event.preventDefault();
        event.dataTransfer.dropEffect = 'move';
        event.currentTarget.toggleAttribute('data-drop', true);
      },
      onDragLeave: ({ currentTarget }) => currentTarget.removeAttribute('data-drop'),
      onDrop: (event) => {
        const moving = takes(event, prefix);
        if (!moving) return;
        event.preventDefault();
        event.currentTarget.removeAttribute('data-drop');
        clear();
        import('@/components/jobs/move-without-review')
          .then(({ moveAtOnce }) =>
            moveAtOnce({ bucket, queryClient, visit: (path) => router.push(path) }, moving, prefix),
          )
          .catch(toastError);
      },
    }),
  };
}
