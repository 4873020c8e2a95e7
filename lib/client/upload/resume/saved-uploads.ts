import { createStore, del, set, values } from 'idb-keyval';
import type { MultipartSession, Upload, UploadGroup } from '../upload';

/** What is stored in IndexedDB to resume an upload after a reload. */
export interface SavedUpload extends Pick<
  Upload,
  'key' | 'name' | 'size' | 'condition' | 'confirmed' | 'handle'
> {
  userId: string;
  session: Omit<MultipartSession, 'md5s'>;
  group: Omit<UploadGroup, 'customerKey'>;
  inBatch?: { id: string; position: number };
}

const store = createStore('strata-uploads', 'unfinished');

/** A browser that refuses storage still uploads. It only cannot resume after a reload. */
export async function ignoringStorageErrors<Result>(
  step: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await step();
  } catch {
    return undefined;
  }
}

/** The fields are listed one by one, so that the customer key is never stored. */
export function savableGroup({
  bucket,
  details,
  request,
  sender,
  prefix,
  options,
  gzip,
  lone,
}: UploadGroup): UploadGroup {
  return { bucket, details, request, sender, prefix, options, gzip, lone };
}

export async function saveUpload(userId: string, upload: Upload): Promise<void> {
  const { key, name, size, condition, confirmed, handle, session, origin } = upload;
  if (!session) return;
  const saved: SavedUpload = {
    userId,
    key,
    name,
    size,
    condition,
    confirmed,
    handle,
    session: { id: session.id, partSize: session.partSize },
    group: savableGroup(upload.group),
    inBatch: origin && { id: origin.batch.id, position: origin.position },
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
