/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions, useQueries, useQuery } from '@tanstack/react-query';
import type { BucketRef } from '@/lib/client/address';
import { api, type Reply } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';
import { useMe } from './current-user';
import { forgetBucket } from './forget-bucket';
import { bucketQuery, connectionsQuery } from './queries';

export interface BucketList {
  connection: ConnectionEntry;
  /** Undefined until the buckets have been listed. */
  names: string[] | undefined;
  error: Error | null;
  refetch: () => unknown;
}

async function listNames(connection: string, signal: AbortSignal): Promise<string[]> {
  const names: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await api('GET /connections/{connection}/buckets', {
      params: { connection },
      query: { cursor, limit: 1000 },
      signal,
    });
    names.push(...page.entries.map(({ name }) => name));
    cursor = page.cursor ?? undefined;
  } while (cursor);
  return names;
}

/** The buckets of every connection. Each list loads and fails by itself. */
export function useBucketLists(): BucketList[] {
  const connections = useQuery(connectionsQuery).data ?? [];
  const results = useQueries({
    queries: connections.map(({ id }) => ({
      queryKey: ['buckets', id, 'all'],
      queryFn: ({ signal }: { signal: AbortSignal }) => listNames(id, signal),
    })),
  });
  return connections.flatMap((connection, index) => {
    const result = results[index];
    return result ? [{ connection, names: result.data, error: result.error, refetch: result.refetch }] : [];
  });
}

export type TraitsEntry = Reply<'POST /connections/{connection}/bucket-traits'>['entries'][number];

interface TraitsRequest {
  bucket: string;
  signal: AbortSignal;
  resolve: (entry: TraitsEntry) => void;
  reject: (error: unknown) => void;
}

const batchSize = 12;
const gatherMs = 100;
/** The requests that are waiting, for each connection that has a batch in flight. */
const queues = new Map<string, TraitsRequest[]>();

/** Sends one batch at a time. Rows that were scrolled out of view meanwhile are left out. */
async function sendBatches(connection: string): Promise<void> {
  await new Promise((resume) => setTimeout(resume, gatherMs));
  for (;;) {
    const waiting = (queues.get(connection) ?? []).filter(({ signal }) => !signal.aborted);
    const batch = waiting.splice(0, batchSize);
    if (batch.length === 0) return void queues.delete(connection);
    queues.set(connection, waiting);
    await api('POST /connections/{connection}/bucket-traits', {
      params: { connection },
      body: { buckets: batch.map(({ bucket }) => bucket) },
    }).then(
      ({ entries }) => entries.forEach((entry, index) => batch[index]?.resolve(entry)),
      (error: unknown) => batch.forEach(({ reject }) => reject(error)),
    );
  }
}

/** The key extends the bucket's query key, so that a changed setting refreshes it. */
export const traitsQuery = ({ connection, bucket }: BucketRef) =>
  queryOptions({
    queryKey: [...bucketQuery({ connection, bucket }).queryKey, 'traits'],
    queryFn: async ({ signal, client }) => {
      const entry = await new Promise<TraitsEntry>((resolve, reject) => {
        const queue = queues.get(connection);
        if (!queue) void sendBatches(connection);
        queues.set(connection, [...(queue ?? []), { bucket, signal, resolve, reject }]);
      });
      if (entry.missing) forgetBucket(client, { connection, bucket });
      return entry;
    },
    staleTime: 60_000,
  });

/** Checks the places whose bucket is no longer listed. If storage confirms that it is gone, it is forgotten. */
export function useForgetDeleted(lists: BucketList[], places: BucketRef[]): void {
  const { access } = useMe();
  const listed = new Map(lists.map(({ connection, names }) => [connection.id, names && new Set(names)]));
  const unlisted = places.filter(
    ({ connection, bucket }) =>
      listed.get(connection)?.has(bucket) === false &&
      !whyForbidden(access, 'place:enter', { connection, bucket }),
  );
  const distinct = new Map(unlisted.map((place) => [`${place.connection}/${place.bucket}`, place]));
  useQueries({ queries: [...distinct.values()].map((place) => ({ ...traitsQuery(place), staleTime: 0 })) });
}
