import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useMemo } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Size } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { folderSizesQuery } from '@/components/usage/queries';
import { count } from '@/lib/model/count';
import type { FolderEntry } from '@/lib/model/schemas/object';

const foldersPerRequest = 50;

function FolderSize({ folder, among }: { folder: string; among: string[] }): ReactNode {
  const { data } = useQuery(folderSizesQuery(useOpenBucket().bucket, among));
  const size = data?.sizes.find(({ key }) => key === folder);
  // The index has not seen a folder that was made outside Strata since the scan.
  if (!size?.count || !data?.scannedAt) return null;
  return (
    <span
      title={`${count(size.count, 'object')}, by the scan of ${exactTime(data.scannedAt)}`}
      className="relative text-[13px] text-muted"
    >
      <Size bytes={size.bytes} aligned />
    </span>
  );
}

/** Gives a folder row's size from the index. Only rows in sight ask, and neighbours share a request. */
export function useFolderSizes(rows: FolderEntry[]): (folder: string) => ReactNode {
  const { at } = useOpenBucket().view;
  const batches = useMemo(() => {
    const found = new Map<string, string[]>();
    let batch: string[] = [];
    for (const { kind, key } of rows) {
      if (kind !== 'folder') continue;
      if (batch.length === foldersPerRequest) batch = [];
      batch.push(key);
      found.set(key, batch);
    }
    return found;
  }, [rows]);
  return function sizeOf(folder) {
    return !at && <FolderSize folder={folder} among={batches.get(folder) ?? [folder]} />;
  };
}
