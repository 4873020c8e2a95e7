import pLimit from 'p-limit';
import { now, versionsAt } from '@/lib/model/history/history';
import { stampOf, type VersionStamp } from '@/lib/model/history/version-stamp';
import { isProblem } from '@/lib/model/problem';
import { isExcepted, type Selection, withoutOverlap } from '@/lib/model/selection';
import type { Bucket } from '../connection/connection';
import { asNullVersion, isUnlistedMarker } from './listings/entry-listing';
import { refuseHiddenFolders } from './listings/hidden-listings';
import { historyOf } from './history';
import { listObjectPage } from './listings/object-listing';
import { findHead } from './object-state';
import type { ListedVersion } from './listings/version-listing';
import { historiesIn, type KeyHistory } from './walk';

export interface CurrentObject extends VersionStamp {
  key: string;
  storageClass?: string;
}

async function* withoutVersions(
  bucket: Bucket,
  prefix: string,
  after?: string,
): AsyncGenerator<CurrentObject> {
  let token: string | undefined;
  do {
    const page = await listObjectPage(bucket, { prefix, after, token });
    for (const object of page.objects) yield { ...object, versionId: null };
    token = page.token;
  } while (token);
}

export const asHistory = (object: CurrentObject): ListedVersion[] => [asNullVersion(object)];

/** Runs a walk of the versions, or the fallback if storage will not list versions. */
async function* orElse<T>(versions: AsyncIterable<T>, other?: () => AsyncIterable<T>): AsyncGenerator<T> {
  let begun = false;
  try {
    for await (const found of versions) {
      begun = true;
      yield found;
    }
  } catch (error) {
    if (begun || !other || !isProblem(error, 'unsupported', 'storage-denied')) throw error;
    yield* other();
  }
}

/** Every key's history in order. On a server without versions, each is one null version. */
export function anyHistories(bucket: Bucket, prefix: string, after?: string): AsyncGenerator<KeyHistory> {
  return orElse(
    historiesIn(bucket, { prefix, after: after === undefined ? undefined : { key: after } }),
    async function* () {
      for await (const object of withoutVersions(bucket, prefix, after))
        yield { key: object.key, history: asHistory(object) };
    },
  );
}

/** Every object under a prefix, now or at a time, with its version id where the server lists versions. */
function objectsUnder(bucket: Bucket, prefix: string, time: number): AsyncGenerator<CurrentObject> {
  async function* fromVersions(): AsyncGenerator<CurrentObject> {
    for await (const { key, history } of historiesIn(bucket, { prefix })) {
      const [version] = await versionsAt(history, [time]);
      if (version) yield { key, ...stampOf(version), storageClass: version.storageClass };
    }
  }
  async function* withMarkers(): AsyncGenerator<CurrentObject> {
    yield* fromVersions();
    if (time !== now || bucket.connection.provider.folderMarkers !== 'unlisted') return;
    for await (const object of withoutVersions(bucket, prefix)) if (object.key.endsWith('/')) yield object;
  }
  return orElse(withMarkers(), time === now ? () => withoutVersions(bucket, prefix) : undefined);
}

/** From the history where it can be listed, so that it compares with what other listings show. */
export async function objectAt(bucket: Bucket, key: string, time = now): Promise<CurrentObject | undefined> {
  try {
    if (time !== now || !isUnlistedMarker(bucket, key)) {
      const [version] = await versionsAt(historyOf(bucket, key), [time]);
      return version && { key, ...stampOf(version), storageClass: version.storageClass };
    }
  } catch (error) {
    if (time !== now || !isProblem(error, 'unsupported', 'storage-denied')) throw error;
  }
  const found = await findHead(bucket, { key });
  return found && { key, ...stampOf(found), storageClass: found.storageClass };
}

export async function* selectedObjects(
  bucket: Bucket,
  selection: Selection,
  time = now,
): AsyncGenerator<CurrentObject | { key: string; missing: true }> {
  const { keys, folders } = withoutOverlap(selection);
  await refuseHiddenFolders(bucket, folders);
  yield* await pLimit(16).map(
    keys,
    async (key) => (await objectAt(bucket, key, time)) ?? { key, missing: true as const },
  );
  const isLeftOut = isExcepted(selection);
  for (const folder of folders)
    for await (const object of objectsUnder(bucket, folder, time)) if (!isLeftOut(object.key)) yield object;
}
