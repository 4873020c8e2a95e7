import { FolderDot, LoaderCircle } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { count } from '@/lib/model/count';
import type { FolderRows } from './use-folder-rows';

const linkClass = 'flex h-6 shrink-0 items-center gap-1.5 rounded-sm font-medium text-accent hover:underline';

/** The number of loaded rows, and links to the remaining ones. */
export function FolderStatus({
  folder: { entries, self, cursor, full, foldersMayFollow, sorted },
}: {
  folder: FolderRows;
}): ReactNode {
  const { view, whyNotAllowed } = useOpenBucket();
  const folders = useMemo(() => entries?.filter(({ kind }) => kind === 'folder').length ?? 0, [entries]);
  if (sorted !== undefined)
    return (
      <StatusBar>
        <LoaderCircle className="size-3.5 animate-spin" />
        <p role="status">Sorting the whole folder{sorted > 0 && `: ${count(sorted, 'name')} read so far`}</p>
        <ViewLink to={{ sort: undefined }} className={linkClass}>
          Stop
        </ViewLink>
      </StatusBar>
    );
  return (
    <StatusBar>
      <p>
        {entries && `${count(folders, 'folder')}, ${count(entries.length - folders, 'object')}`}
        {cursor && ` so far${full ? '' : '. Scroll for more'}`}
        {entries &&
          whyNotAllowed('object:list', view.prefix) &&
          ' · Only the folders that you have access to are shown'}
      </p>
      {foldersMayFollow && (
        <ViewLink to={{ sort: 'name' }} className={linkClass}>
          Find all subfolders and list them first
        </ViewLink>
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
          Folder marker{self.deleted && ' (deleted)'}
        </ViewLink>
      )}
    </StatusBar>
  );
}
