import { FolderDot } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { count } from '@/lib/model/count';
import type { FolderRows } from './use-folder-rows';

const linkClass = 'flex h-6 shrink-0 items-center gap-1.5 rounded-sm font-medium text-accent hover:underline';

/** The number of loaded rows, and links to the remaining ones. */
export function FolderStatus({
  folder: { entries, self, cursor, full, paging },
}: {
  folder: FolderRows;
}): ReactNode {
  const { view, whyNotAllowed } = useOpenBucket();
  const folders = useMemo(() => entries?.filter(({ kind }) => kind === 'folder').length ?? 0, [entries]);
  const partial = cursor !== undefined || view.from !== undefined;
  return (
    <StatusBar>
      <p>
        {entries && `${count(folders, 'folder')}, ${count(entries.length - folders, 'object')}`}
        {cursor && ` so far${paging.hasNextPage ? '; scroll for more' : ''}`}
        {entries &&
          whyNotAllowed('object:list', view.prefix) &&
          ' · Only what leads to your folders is shown'}
      </p>
      {view.sort && partial && (
        <p role="status" className="font-medium text-notice">
          Only the loaded rows are sorted.
        </p>
      )}
      {cursor && !full && !paging.hasNextPage && (
        <button
          type="button"
          className={linkClass}
          onClick={() => paging.isFetching || void paging.fetchNextPage()}
        >
          Load more
        </button>
      )}
      {view.from && (
        <ViewLink to={{ from: undefined }} className={linkClass}>
          Back to the first rows
        </ViewLink>
      )}
      {cursor && full && (
        <ViewLink to={{ from: cursor }} className={linkClass}>
          Show the next rows
        </ViewLink>
      )}
      {self && (
        <ViewLink
          to={{ key: self.key, version: view.at && self.versionId }}
          className="ml-auto flex h-6 shrink-0 items-center gap-1.5 rounded-sm hover:text-content"
        >
          <FolderDot className="size-3.5" />
          This folder’s own object{self.deleted && ' (deleted)'}
        </ViewLink>
      )}
    </StatusBar>
  );
}
