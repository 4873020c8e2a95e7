import { useInfiniteQuery } from '@tanstack/react-query';
import { ArrowLeft, FileArchive, Folder, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { Button, buttonClass } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { FileIcon } from '@/components/ui/file-icon';
import { Skeleton } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { SearchLink, useSearchState } from '@/components/ui/search-state';
import { sizeColumn, timeColumn } from '@/components/ui/table/columns';
import { useAutoPaging } from '@/components/ui/table/paging';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { apiUrl, type Reply } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import type { Shared } from '@/lib/model/schemas/share';
import { sharedFolderQuery } from './queries';
import { SharedFile } from './shared-file';
import type { VisitorDownloads } from './use-downloads';

type Entry = Reply<'GET /s/{token}/entries'>['entries'][number];

const columns: Column<Entry>[] = [
  {
    header: 'Name',
    className: 'min-w-0 flex-1',
    cell: ({ path }) => (
      <SearchLink to={{ path }} className={rowLinkClass}>
        {path.endsWith('/') ? <Folder className="text-accent" /> : <FileIcon name={path} />}
        <bdi className="truncate whitespace-pre">{keyLabel(path) + (path.endsWith('/') ? '/' : '')}</bdi>
      </SearchLink>
    ),
  },
  sizeColumn('Size', '', ({ size }) => size),
  timeColumn('Modified', 'w-22 @max-lg:hidden', ({ lastModified }) => lastModified),
];

const foldersFirst = (entries: Entry[]): Entry[] =>
  entries.toSorted((a, b) => Number(b.path.endsWith('/')) - Number(a.path.endsWith('/')));

interface SharedFolderProps {
  token: string;
  shared: Shared;
  downloads: VisitorDownloads;
}

export function SharedFolder({ token, shared, downloads }: SharedFolderProps): ReactNode {
  const path = useSearchState()[0].get('path') ?? '';
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const entries = useInfiniteQuery(sharedFolderQuery(token, folder));
  const { name, size, lastModified } = entries.data?.find((entry) => entry.path === path) ?? {};
  const file =
    name !== undefined && size !== undefined && lastModified ? { name, size, lastModified } : undefined;
  // The address can name a file that is not on the first page of the listing.
  const seeking = path !== folder && !file && !entries.error && (entries.isPending || entries.hasNextPage);
  useAutoPaging(entries, seeking);
  if (seeking) return <Skeleton />;
  const nameOfFolder = (inner: string): string => (inner ? keyLabel(inner) : visibleText(shared.name));
  const zipUrl = apiUrl('GET /s/{token}/download', {
    params: { token },
    query: { path: folder || undefined },
  });
  const up = file ? folder : parentOf(folder);
  const back = (file ?? folder) && (
    <SearchLink
      to={{ path: up }}
      className={`${buttonClass({ tone: 'quiet' })} mx-1.5 mt-2 -mb-2 max-w-[90%] self-start`}
    >
      <ArrowLeft /> <bdi className="truncate">{nameOfFolder(up)}</bdi>
    </SearchLink>
  );
  if (file)
    return (
      <>
        {back}
        <SharedFile key={path} token={token} path={path} file={file} downloads={downloads} />
      </>
    );
  return (
    <>
      {back}
      <div className="flex shrink-0 flex-wrap items-center gap-3 border-b p-4">
        <div className="min-w-48 flex-1">
          <h1 className="line-clamp-2 text-lg font-semibold tracking-tight wrap-anywhere">
            <bdi>{nameOfFolder(folder)}</bdi>
          </h1>
          {shared.isSelection && !folder && (
            <p className="text-[13px] text-muted">Selected files and folders</p>
          )}
          {shared.at && (
            <p className="text-[13px] text-muted">
              As it was at <Time value={shared.at} exact />
            </p>
          )}
        </div>
        <Button
          tone="primary"
          icon={FileArchive}
          blockedBy={entries.data?.length === 0 && !entries.hasNextPage ? 'This folder is empty.' : undefined}
          download={zipUrl}
          onDownload={() => downloads.start(zipUrl)}
          className="h-11! px-5! max-sm:w-full"
        >
          Download all as ZIP
        </Button>
      </div>
      {shared.missingFiles > 0 && (
        <div className="shrink-0 border-b p-4">
          <Notice tone="notice">
            This link is incomplete. It has lost {count(shared.missingFiles, 'file')}, because shared versions
            were permanently deleted. Tell whoever sent you the link.
          </Notice>
        </div>
      )}
      <Table
        key={folder}
        label="Files"
        columns={columns}
        rows={entries.hasNextPage ? (entries.data ?? []) : foldersFirst(entries.data ?? [])}
        rowKey={(entry) => entry.path}
        rowHeight={44}
        paging={entries}
        empty={
          <EmptyState
            icon={FolderOpen}
            text={shared.isSelection ? 'None of the shared files is here.' : 'This folder is empty.'}
          />
        }
      />
    </>
  );
}
