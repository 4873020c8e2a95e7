/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred type ties the key to its data. */
import { queryOptions } from '@tanstack/react-query';
import type { BucketRef } from '@/lib/client/address';
import type { Drafts } from '@/lib/client/text/drafts';
import { loadText } from '@/lib/client/text/stored-text';

// These are not in queries.ts, because the folder page loads that file and these need the large text libraries.

const readOnce = { gcTime: 0, staleTime: Infinity, structuralSharing: false };

/** Fetched when the editor opens, after a refused save and when the file changes, but never behind an unsaved draft. */
export const textQuery = (bucket: BucketRef, key: string) =>
  queryOptions({
    queryKey: ['text', bucket.connection, bucket.bucket, key],
    queryFn: ({ signal }) => loadText(bucket, key, signal),
    ...readOnce,
  });

export const draftQuery = (drafts: Drafts, editorId: string) =>
  queryOptions({
    queryKey: ['draft', editorId],
    queryFn: async () => ({ draft: await drafts.read() }),
    ...readOnce,
  });
