import { type UseInfiniteQueryResult, useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { Folder, FolderDot, FolderOpen, SearchX } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { intoFolder, useOpenBucket, ViewLink } from '@/components/bucket/open-bucket';
import { UndeleteButton } from '@/components/bucket/undelete-button';
import { DownloadButton } from '@/components/downloads/download-button';
import type { Selecting } from '@/components/selection/use-selection';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/count';
import { EmptyState } from '@/components/ui/empty-state';
import { Size } from '@/components/ui/size';
import { type Column, rowLinkClass, Table } from '@/components/ui/table';
import { TickBox } from '@/components/ui/tick-box';
import { Time } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { rowId } from '@/lib/client/folder-selection';
import { keyLabel } from '@/lib/client/key-label';
import { folderQuery } from '@/lib/client/queries';
import { nameOf, visibleText } from '@/lib/model/keys';
import type { FolderEntry } from '@/lib/model/schemas/object';
import { FileIcon } from './file-icon';

const hoverIntentMs = 120;

function EntryName({ entry, selecting }: { entry: FolderEntry; selecting: Selecting }): ReactNode {
  const { kind, key, deleted, versionId, perhapsEmpty } = entry;
  const { bucket, view } = useOpenBucket();
  const queryClient = useQueryClient();
  const hover = useRef<ReturnType<typeof setTimeout>>(undefined);
  const folder = kind === 'folder';
  const prefetch = (): void =>
    void queryClient.prefetchInfiniteQuery(
      folderQuery(bucket, { prefix: key, deleted: view.deleted, at: view.at }),
    );
  return (
    <>
      <TickBox
        label={`Select ${keyLabel(key)}${folder ? '/' : ''}`}
        checked={selecting.has(entry)}
        onToggle={(range) => selecting.toggle(entry, range)}
      />
      <ViewLink
        to={
          folder
            ? intoFolder(key)
            : { key, version: view.at && versionId, ...(deleted && { tab: 'history' }) }
        }
        className={clsx(rowLinkClass, '-ml-2')}
        onClickCapture={(event) => {
          if (!event.shiftKey) return;
          event.preventDefault();
          selecting.toggle(entry, true);
        }}
        onMouseEnter={() => (hover.current = folder ? setTimeout(prefetch, hoverIntentMs) : undefined)}
        onMouseLeave={() => clearTimeout(hover.current)}
      >
        {folder ? (
          <Folder className={deleted ? 'text-muted' : 'fill-accent/15 text-accent'} />
        ) : (
          <FileIcon name={key} />
        )}
        <bdi
          className={clsx(
            'truncate whitespace-pre',
            deleted && 'line-through',
            (deleted || !nameOf(key)) && 'text-muted',
          )}
        >
          {keyLabel(key)}
          {folder && <span className="text-muted">/</span>}
        </bdi>
      </ViewLink>
      {deleted && <Badge tone="danger">Deleted</Badge>}
      {perhapsEmpty && <Badge>Perhaps empty then</Badge>}
    </>
  );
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
      className="not-group-hover/row:not-focus-visible:pointer-fine:opacity-0"
    />
  );
}

const columns = (withUndelete: boolean | undefined, selecting: Selecting): Column<FolderEntry>[] => [
  {
    header: 'Name',
    className: 'min-w-0 flex-1 gap-2',
    lead: (
      <span className="-mr-2">
        <TickBox
          label="Select all loaded rows"
          checked={selecting.allLoaded || (selecting.selection ? 'some' : false)}
          onToggle={selecting.allLoaded ? selecting.clear : selecting.selectLoaded}
        />
      </span>
    ),
    cell: (entry) => <EntryName entry={entry} selecting={selecting} />,
  },
  {
    header: 'Size',
    className: clsx('w-18 justify-end', withUndelete && '@max-md:hidden'),
    cell: ({ size, deleted }) =>
      size !== undefined &&
      !deleted && (
        <span className="text-[13px]">
          <Size bytes={size} aligned />
        </span>
      ),
  },
  {
    header: 'Modified',
    className: 'w-26 pl-3 text-muted @max-lg:hidden',
    cell: ({ lastModified }) =>
      lastModified && (
        <span className="text-[13px]">
          <Time value={lastModified} />
        </span>
      ),
  },
  {
    header: 'Actions',
    hideHeader: true,
    className: clsx('-mr-2 justify-end', withUndelete ? 'w-19' : 'w-7'),
    cell: (entry) => <EntryAction entry={entry} />,
  },
];

interface FolderTableProps {
  folder: UseInfiniteQueryResult<{ entries: FolderEntry[]; self?: FolderEntry | null }>;
  selecting: Selecting;
  /** The next step in an empty folder. */
  uploadButton: ReactNode;
}

export function FolderTable({ folder, selecting, uploadButton }: FolderTableProps): ReactNode {
  const { bucket, view, go, cannot } = useOpenBucket();
  const { prefix, filter, deleted } = view;
  const { entries = [], self } = folder.data ?? {};
  const folders = entries.filter(({ kind }) => kind === 'folder').length;

  const empty = filter ? (
    <EmptyState
      icon={SearchX}
      text={`No name here starts with “${visibleText(filter)}”. Upper and lower case differ.`}
    >
      <Button onClick={() => go({ filter: undefined }, 'replace')}>Clear the filter</Button>
    </EmptyState>
  ) : view.at ? (
    <EmptyState icon={FolderOpen} text="Nothing was here at that time. Pick a later one on the bar." />
  ) : (
    <EmptyState
      icon={FolderOpen}
      text={`This ${prefix ? 'folder' : 'bucket'} is empty.${cannot('object:write', prefix) ? '' : ' Drop files anywhere to upload them.'}`}
    >
      {uploadButton}
    </EmptyState>
  );

  return (
    <>
      <Table
        label="Objects"
        columns={columns(deleted, selecting)}
        rows={entries}
        rowKey={rowId}
        isSelected={selecting.has}
        isCurrent={({ kind, key }) => kind === 'object' && key === view.key}
        paging={folder}
        scrollKey={folderPath(bucket, { prefix, filter, deleted })}
        empty={empty}
      />
      <footer className="flex h-8 shrink-0 items-center justify-between gap-3 border-t px-4 text-xs text-muted">
        <p className="truncate">
          {folder.data && `${count(folders, 'folder')}, ${count(entries.length - folders, 'object')}`}
          {folder.hasNextPage && ' so far; scroll for more'}
          {cannot('object:list', prefix) && ' · Only what leads to your folders is shown'}
        </p>
        {self && (
          <ViewLink
            to={{ key: self.key, version: view.at && self.versionId }}
            className="flex h-6 shrink-0 items-center gap-1.5 rounded-sm hover:text-content"
          >
            <FolderDot className="size-3.5" />
            This folder’s own object{self.deleted && ' (deleted)'}
          </ViewLink>
        )}
      </footer>
    </>
  );
}
