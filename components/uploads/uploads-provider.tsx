import { type QueryClient, useQueryClient } from '@tanstack/react-query';
import { createContext, type ReactNode, use, useState, useSyncExternalStore } from 'react';
import type { BucketRef } from '@/lib/client/address';
import { contentsKey } from '@/lib/client/queries';
import { UploadQueue } from '@/lib/client/upload/upload-queue';

const refreshEveryMs = 400;

/** A thousand finished files must not list their folder a thousand times. */
function gatheredRefresh(queryClient: QueryClient): (bucket: BucketRef) => void {
  const changed = new Map<string, BucketRef>();
  let refreshing = false;
  const refresh = async (): Promise<void> => {
    refreshing = true;
    for (const [name, bucket] of changed) {
      changed.delete(name);
      await queryClient.invalidateQueries({ queryKey: contentsKey(bucket) });
      await new Promise((resume) => setTimeout(resume, refreshEveryMs));
    }
    refreshing = false;
  };
  return (bucket) => {
    changed.set(`${bucket.connection}/${bucket.bucket}`, bucket);
    if (!refreshing) void refresh();
  };
}

const QueueContext = createContext<UploadQueue | undefined>(undefined);

export function UploadsProvider({ children }: { children: ReactNode }): ReactNode {
  const queryClient = useQueryClient();
  const [queue] = useState(() => new UploadQueue(gatheredRefresh(queryClient)));
  return <QueueContext value={queue}>{children}</QueueContext>;
}

export function useUploadQueue(): UploadQueue {
  const queue = use(QueueContext);
  if (!queue) throw new Error('useUploadQueue needs UploadsProvider above it.');
  return queue;
}

export function useUploads(): ReturnType<UploadQueue['snapshot']> {
  const queue = useUploadQueue();
  return useSyncExternalStore(queue.subscribe, queue.snapshot, queue.snapshot);
}
