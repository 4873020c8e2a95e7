import { createStore, del, set, values } from 'idb-keyval';
import type { MultipartSession, Upload, UploadGroup } from './upload';

/** What is stored in IndexedDB to resume an upload after a reload. */
export interface SavedUpload extends Pick<
  Upload,
  'key' | 'name' | 'size' | 'condition' | 'confirmed' | 'handle'
> {
  userId: string;
  session: Omit<MultipartSession, 'md5s'>;
  group: Omit<UploadGroup, 'customerKey'>;
}

const store = createStore('strata-uploads', 'unfinished');

/** A browser that refuses storage still uploads. It only cannot resume after a reload. */
async function ignoringStorageErrors<Result>(step: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await step();
  } catch {
    return undefined;
  }
}

export async function saveUpload(userId: string, upload: Upload): Promise<void> {
  const { key, name, size, condition, confirmed, handle, session } = upload;
  if (!session) return;
  // The fields are listed one by one, so that the customer key is never stored.
  const { bucket, details, request, prefix, options, gzip } = upload.group;
  const saved: SavedUpload = {
    userId,
    key,
    name,
    size,
    condition,
    confirmed,
    handle,
    session: { id: session.id, partSize: session.partSize },
    group: { bucket, details, request, prefix, options, gzip, lone: true },
  };
  await ignoringStorageErrors(() => set(session.id, saved, store));
}

export async function forgetUpload(id: string): Promise<void> {
  await ignoringStorageErrors(() => del(id, store));
}

export async function savedUploads(userId: string): Promise<SavedUpload[]> {
  const all = await ignoringStorageErrors(() => values<SavedUpload>(store));
  return all?.filter((saved) => saved.userId === userId) ?? [];
}
