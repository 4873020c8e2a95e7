import { useQueryClient } from '@tanstack/react-query';
import { createContext, type ReactNode, use, useEffect, useState, useSyncExternalStore } from 'react';
import { contentsKey } from '@/components/context/queries';
import { toastError } from '@/components/ui/error-view';
import { type LoadedUploads, UploadStore } from '@/lib/client/upload/upload-store';

const loadUploader = () => import('./lazy-uploader');
type Store = UploadStore<Awaited<ReturnType<typeof loadUploader>>>;

const StoreContext = createContext<Store | undefined>(undefined);

/** `sender` is a user id or a share token. This browser offers to resume that sender's unfinished uploads. */
export function UploadsProvider({ sender, children }: { sender: string; children: ReactNode }): ReactNode {
  const queryClient = useQueryClient();
  const [store] = useState(
    () =>
      new UploadStore(
        sender,
        loadUploader,
        (bucket) => void queryClient.invalidateQueries({ queryKey: contentsKey(bucket) }),
      ),
  );
  useEffect(() => void store.offerInterrupted().catch(toastError), [store]);
  return <StoreContext value={store}>{children}</StoreContext>;
}

export function useUploadStore(): Store {
  const store = use(StoreContext);
  if (!store) throw new Error('useUploadStore needs UploadsProvider above it.');
  return store;
}

/** Undefined until this tab has had an upload. */
export function useUploads(): LoadedUploads | undefined {
  const store = useUploadStore();
  return useSyncExternalStore(store.subscribe, store.snapshot, store.snapshot);
}
