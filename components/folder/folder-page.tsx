'use client';

import {
  keepPreviousData,
  useInfiniteQuery,
  usePrefetchInfiniteQuery,
  useQuery,
} from '@tanstack/react-query';
import clsx from 'clsx';
import { FolderPlus } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { OpenBucketProvider, useOpenBucket } from '@/components/bucket/open-bucket';
import { ObjectPanel } from '@/components/object/object-panel';
import { SelectionBar } from '@/components/selection/selection-bar';
import { useSelection } from '@/components/selection/use-selection';
import { useSelectionAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import { CheckField } from '@/components/ui/fields';
import { Loaded } from '@/components/ui/loaded';
import { PageHeader } from '@/components/ui/page-header';
import { WithSidePanel } from '@/components/ui/side-panel';
import { ChooseFilesButton, UploadControls } from '@/components/uploads/upload-controls';
import { type BucketRef, folderPath, parseFolderView } from '@/lib/client/address';
import { bucketQuery, folderQuery } from '@/lib/client/queries';
import { Breadcrumb } from './breadcrumb';
import { BucketTraits } from './bucket-traits';
import { FolderMenu } from './folder-menu';
import { FolderTable } from './folder-table';
import { NameFilter } from './name-filter';
import { NewFolderDialog } from './new-folder-dialog';

function Folder(): ReactNode {
  const { bucket, view, go, cannot } = useOpenBucket();
  const { prefix, filter, deleted } = view;
  const folder = useInfiniteQuery({ ...folderQuery(bucket, view), placeholderData: keepPreviousData });
  // The rows of the last folder stay on show for a moment, and are not this one's to select.
  const rows = folder.isPlaceholderData ? undefined : folder.data?.entries;
  const selecting = useSelection(folderPath(bucket, { prefix, filter, deleted }), prefix, rows);
  const [actionDialog, beginAction] = useSelectionAction();
  const [makingFolder, setMakingFolder] = useState(false);
  const cannotWrite = cannot('object:write', view.prefix);

  const actions = (
    <>
      <Button
        icon={FolderPlus}
        blockedBy={cannotWrite}
        className="@max-lg:px-2"
        onClick={() => setMakingFolder(true)}
      >
        <span className="@max-lg:sr-only">New folder</span>
      </Button>
      <UploadControls />
      <FolderMenu onAction={beginAction} />
    </>
  );
  return (
    <WithSidePanel panel={view.key !== undefined && <ObjectPanel key={view.key} objectKey={view.key} />}>
      <PageHeader actions={actions}>
        <Breadcrumb />
      </PageHeader>
      <div className="relative shrink-0 border-b">
        <div
          className={clsx(
            'flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-2',
            selecting.selection && 'invisible',
          )}
        >
          <div className="mr-auto @max-xl:w-full">
            <BucketTraits />
          </div>
          <NameFilter key={view.prefix} />
          <CheckField
            label="Show deleted"
            checked={Boolean(view.deleted)}
            onChange={(shown) => go({ deleted: shown }, 'replace')}
          />
        </div>
        <SelectionBar selecting={selecting} onAction={beginAction} />
      </div>
      <FolderTable folder={folder} selecting={selecting} uploadButton={<ChooseFilesButton />} />
      {actionDialog}
      {makingFolder && <NewFolderDialog onClose={() => setMakingFolder(false)} />}
    </WithSidePanel>
  );
}

export function FolderPage({ bucket }: { bucket: BucketRef }): ReactNode {
  // The rows need not wait for the bucket's settings.
  usePrefetchInfiniteQuery(folderQuery(bucket, parseFolderView(useSearchParams())));
  const details = useQuery({ ...bucketQuery(bucket), staleTime: 30_000 });
  return (
    <>
      {!details.data && (
        <PageHeader>
          <h1 className="truncate">
            <span className="font-normal text-muted">{bucket.connection} / </span>
            {bucket.bucket}
          </h1>
        </PageHeader>
      )}
      <Loaded query={details}>
        {(loaded) => (
          <OpenBucketProvider bucket={bucket} details={loaded}>
            <Folder />
          </OpenBucketProvider>
        )}
      </Loaded>
    </>
  );
}
