'use client';

import {
  keepPreviousData,
  useInfiniteQuery,
  usePrefetchInfiniteQuery,
  useQuery,
} from '@tanstack/react-query';
import clsx from 'clsx';
import { useSearchParams } from 'next/navigation';
import { lazy, type ReactNode, Suspense } from 'react';
import { OpenBucketProvider, useOpenBucket } from '@/components/bucket/open-bucket';
import { ObjectPanel } from '@/components/object/object-panel';
import { SelectionBar } from '@/components/selection/selection-bar';
import { useSelection } from '@/components/selection/use-selection';
import { useSelectionAction } from '@/components/selection/use-selection-action';
import { CheckField } from '@/components/ui/fields';
import { Loaded } from '@/components/ui/loaded';
import { PageHeader } from '@/components/ui/page-header';
import { WithSidePanel } from '@/components/ui/side-panel';
import { ChooseFilesButton } from '@/components/uploads/upload-controls';
import { type BucketRef, folderPath, parseFolderView } from '@/lib/client/address';
import { bucketQuery, folderQuery } from '@/lib/client/queries';
import { Breadcrumb } from './breadcrumb';
import { BucketTraits } from './bucket-traits';
import { FolderActions } from './folder-actions';
import { FolderTable } from './folder-table';
import { NameFilter } from './name-filter';

const RewindBar = lazy(async () => ({ default: (await import('@/components/rewind/rewind-bar')).RewindBar }));
const ChangesTable = lazy(async () => ({
  default: (await import('@/components/rewind/changes-table')).ChangesTable,
}));

function Folder(): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const { prefix, filter, deleted, at } = view;
  const folder = useInfiniteQuery({ ...folderQuery(bucket, view), placeholderData: keepPreviousData });
  // The rows of the last folder stay on show for a moment, and are not this one's to select.
  const rows = folder.isPlaceholderData ? undefined : folder.data?.entries;
  const selecting = useSelection(folderPath(bucket, { prefix, filter, deleted, at }), prefix, rows);
  const [actionDialog, beginAction] = useSelectionAction();
  return (
    <WithSidePanel panel={view.key !== undefined && <ObjectPanel key={view.key} objectKey={view.key} />}>
      <PageHeader actions={<FolderActions onAction={beginAction} />}>
        <Breadcrumb />
      </PageHeader>
      {at && (
        <Suspense fallback={<div className="h-36 shrink-0 bg-notice-soft" />}>
          <RewindBar key={prefix} at={at} />
        </Suspense>
      )}
      {at && view.changes ? (
        <Suspense>
          <ChangesTable at={at} />
        </Suspense>
      ) : (
        <div className={clsx('flex min-h-0 flex-1 flex-col', at && 'bg-notice-soft/35')}>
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
              {!at && (
                <CheckField
                  label="Show deleted"
                  checked={Boolean(view.deleted)}
                  onChange={(shown) => go({ deleted: shown }, 'replace')}
                />
              )}
            </div>
            <SelectionBar selecting={selecting} onAction={beginAction} />
          </div>
          <FolderTable folder={folder} selecting={selecting} uploadButton={<ChooseFilesButton />} />
        </div>
      )}
      {actionDialog}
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
