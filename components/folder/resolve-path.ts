import type { QueryClient } from '@tanstack/react-query';
import { bucketQuery, connectionsQuery } from '@/components/context/queries';
import { type BucketRef, folderPath } from '@/lib/client/address';
import { firstKeyStartingWith } from '@/lib/client/find-object';
import { parentOf, whyBadPrefix } from '@/lib/model/keys';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';

/** `s3://bucket/key` names any bucket, and anything else is a key or prefix in the open one. Nothing is trimmed or decoded. */
function parseTypedPath(typed: string, open?: BucketRef): { bucket: string; path: string } | undefined {
  const [, bucket, path = ''] = /^s3[an]?:\/\/([^/]*)(?:\/(.*))?$/is.exec(typed) ?? [];
  if (bucket === undefined) return open && { bucket: open.bucket, path: typed };
  return bucket === '' ? undefined : { bucket, path };
}

/** Searches the open connection first, since two connections may have buckets of the same name. */
async function findBucket(queries: QueryClient, bucket: string, open?: BucketRef): Promise<BucketRef> {
  const others = (await queries.ensureQueryData(connectionsQuery)).map(({ id }) => id);
  for (const connection of new Set(open ? [open.connection, ...others] : others)) {
    try {
      await queries.ensureQueryData(bucketQuery({ connection, bucket }));
      return { connection, bucket };
    } catch (error) {
      if (!isProblem(error)) throw error;
    }
  }
  throw new Problem('not-found', `There is no bucket named ${bucket} that you can open.`);
}

/** Resolves a typed path to the address of that object, or else that folder, or else a listing filtered by it. */
export async function resolvePath(
  queries: QueryClient,
  typed: string,
  open?: BucketRef,
  at?: string,
): Promise<string> {
  const parsed = parseTypedPath(typed, open);
  if (!parsed) throw new Problem('invalid', 'Enter a path such as s3://bucket/folder/.');
  const { path } = parsed;
  refuseIf('invalid', whyBadPrefix(path, 'path'));
  const params = await findBucket(queries, parsed.bucket, open);
  if (path === '' || path.endsWith('/')) return folderPath(params, { prefix: path, at });
  const first = (prefix: string): Promise<string | undefined> => firstKeyStartingWith(params, prefix, at);
  const prefix = parentOf(path);
  if ((await first(path)) === path) return folderPath(params, { prefix, key: path, at });
  const isFolder = (await first(`${path}/`).catch(() => undefined)) !== undefined;
  return folderPath(
    params,
    isFolder ? { prefix: `${path}/`, at } : { prefix, filter: path.slice(prefix.length), at },
  );
}
