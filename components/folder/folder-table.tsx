import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { type ReactNode, useMemo } from 'react';
import { rowId } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { sortBy, type SortProps } from '@/components/context/sort-menu';
import { DownloadButton } from '@/components/downloads/download-button';
import { Size } from '@/components/ui/size';
import { timeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { TickBox } from '@/components/ui/table/tick-box';
import { exactTime } from '@/components/ui/time';
import { UndeleteButton } from '@/components/versions/undelete-button';
import { count } from '@/lib/model/count';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { EntriesProps } from './entries-props';
import { EntryIcon, EntryLink } from './entry-link';
import { onHoverClass } from './entry-menu';
import { folderSizesQuery } from './queries';

const foldersPerRequest = 50;

function FolderSize({ folder, among }: { folder: string; among: string[] }): ReactNode {
  const { data } = useQuery(folderSizesQuery(useOpenBucket().bucket, among));
  const size = data?.sizes.find(({ key }) => key === folder);
  // The index has not seen a folder that was made outside Strata since the scan.
  if (!size?.count || !data?.scannedAt) return null;
  return (
    <span
      title={`${count(size.count, 'object')}, according to the scan of ${exactTime(data.scannedAt)}`}
      className="relative text-[13px] text-muted"
    >
      <Size bytes={size.bytes} aligned />
    </span>
  );
}

/** Returns a function that renders a folder's size from the index. Only visible rows request it, in batches. */
function useFolderSizes(rows: FolderEntry[]): (folder: string) => ReactNode {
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

function EntryAction({ entry: { kind, key, deleted, versionId } }: { entry: FolderEntry }): ReactNode {
  const { at } = useOpenBucket().view;
  if (kind === 'folder') return null;
  if (deleted) return <UndeleteButton objectKey={key} markerId={versionId} inRow />;
  return (
    <DownloadButton
      object={{ key, versionId: at && versionId }}
      tone="quiet"
      small
      label="Download"
      className={onHoverClass}
    />
  );
}

export function FolderTable({ selecting, menuOf, ...table }: EntriesProps): ReactNode {
  const { view, go } = useOpenBucket();
  const folderSize = useFolderSizes(table.rows);
  const sorting: SortProps = { value: view.sort, onChange: (sort) => go({ sort }, 'replace') };
  // A narrow list has room for only one of the two columns, and shows the one that it is sorted by.
  const byDate = view.sort?.endsWith('modified');
  const columns: Column<FolderEntry>[] = [
    {
      header: 'Name',
      className: 'min-w-0 flex-1 gap-2',
      sort: sortBy(sorting, undefined, '-name'),
      lead: (
        <span className="-mr-2">
          <TickBox
            label="Select all loaded rows"
            checked={selecting.allLoaded || (selecting.selection ? 'some' : false)}
            onToggle={selecting.allLoaded ? selecting.clear : selecting.selectLoaded}
          />
        </span>
      ),
      cell: (entry) => <EntryLink entry={entry} selecting={selecting} icon={<EntryIcon entry={entry} />} />,
    },
    {
      header: 'Size',
      className: clsx('w-18 justify-end', (view.deleted || byDate) && '@max-md:hidden'),
      sort: sortBy(sorting, '-size', 'size'),
      cell: ({ kind, key, size, deleted }) =>
        kind === 'folder'
          ? folderSize(key)
          : size !== undefined &&
            !deleted && (
              <span className="text-[13px]">
                <Size bytes={size} aligned />
              </span>
            ),
    },
    {
      ...timeColumn(
        'Modified',
        clsx('w-26 pl-3', !byDate && '@max-lg:hidden'),
        ({ lastModified }) => lastModified,
      ),
      sort: sortBy(sorting, '-modified', 'modified'),
    },
    {
      header: 'Actions',
      hideHeader: true,
      className: clsx('-mx-2 justify-end', view.deleted ? 'w-27' : 'w-14'),
      cell: (entry) => (
        <>
          <EntryAction entry={entry} />
          {menuOf(entry)}
        </>
      ),
    },
  ];
  return <Table {...table} label="Objects" columns={columns} rowKey={rowId} isSelected={selecting.has} />;
}
