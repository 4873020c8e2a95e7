import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { textQuery } from './text-queries';

/**
 * Whether the page has learnt that the file changed after the editor read it. With `follow`, the editor then reads the
 * file again.
 */
export function useStoredChange(key: string, follow: boolean): boolean {
  const { bucket } = useOpenBucket();
  const object = useQuery(objectQuery(bucket, { key }));
  const { data: text, dataUpdatedAt: readAt, refetch } = useQuery(textQuery(bucket, key));
  const changed = object.dataUpdatedAt > readAt && object.data?.revision !== text?.revision;
  useEffect(() => {
    if (changed && follow) void refetch();
  }, [changed, follow, refetch, object.dataUpdatedAt]);
  return changed;
}
