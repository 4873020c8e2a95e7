import { createStore, del, set, values } from 'idb-keyval';
import type { Group, Session, Upload } from './upload';

/** What a later page needs to offer an upload again. */
export interface SavedUpload extends Pick<
  Upload,
  'key' | 'name' | 'size' | 'condition' | 'confirmed' | 'handle'
> {
  userId: string;
  session: Omit<Session, 'md5s'>;
  group: Omit<Group, 'customerKey'>;
}

const store = createStore('strata-uploads', 'unfinished');

/** A browser that refuses storage still uploads. It only cannot resume after a reload. */
async function ifAllowed<Result>(step: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await step();
  } catch {
    return undefined;
  }
}

export async function saveUpload(userId: string, upload: Upload): Promise<void> {
  const { key, name, size, condition, confirmed, handle, session } = upload;
  if (!session) return;
  // Named one by one, so that the customer key can never come along.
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
  await ifAllowed(() => set(session.id, saved, store));
}

export async function forgetUpload(id: string): Promise<void> {
  await ifAllowed(() => del(id, store));
}

export async function savedUploads(userId: string): Promise<SavedUpload[]> {
  const all = await ifAllowed(() => values<SavedUpload>(store));
  return all?.filter((saved) => saved.userId === userId) ?? [];
}
