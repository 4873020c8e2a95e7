import { Ban, Upload } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { createPortal } from 'react-dom';
import { toastError } from '@/components/ui/error-view';
import { droppedFiles, type PickedFile } from '@/lib/client/upload/picked-files';
import { withReadingProgress } from './with-reading-progress';

interface DropAnywhereProps {
  place: string;
  blockedBy?: string;
  onFiles: (files: PickedFile[]) => void;
}

/** Takes files and folders that are dropped anywhere in the window. */
export function DropAnywhere({ place, blockedBy, onFiles }: DropAnywhereProps): ReactNode {
  const [over, setOver] = useState(false);
  const take = useEffectEvent((drop: DataTransfer) => {
    if (blockedBy) toastError(new Error(blockedBy));
    else withReadingProgress((picked) => droppedFiles(drop, picked)).then(onFiles, toastError);
  });
  useEffect(() => {
    const listening = new AbortController();
    // `dragenter` on a child fires before `dragleave` on its parent, so a counter detects when the drag leaves the
    // window.
    let depth = 0;
    const on = (
      type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
      react?: (drop: DataTransfer) => void,
    ): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          react?.(event.dataTransfer);
          setOver(depth > 0);
        },
        { signal: listening.signal },
      );
    on('dragenter', () => depth++);
    on('dragover');
    on('dragleave', () => (depth = Math.max(0, depth - 1)));
    on('drop', (drop) => {
      depth = 0;
      take(drop);
    });
    return () => listening.abort();
  }, []);

  if (!over) return null;
  return createPortal(
    <div className="pointer-events-none fixed inset-2 z-50 grid place-items-center rounded-md border-2 border-dashed border-accent bg-accent-soft/80 p-6">
      <p className="flex items-center gap-2.5 overlay px-4 py-3 font-medium wrap-anywhere">
        {blockedBy ? <Ban className="text-danger" /> : <Upload className="text-accent" />}
        {blockedBy ?? `Drop to upload to ${place}`}
      </p>
    </div>,
    document.body,
  );
}
