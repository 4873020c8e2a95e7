'use client';

import { usePrefetchInfiniteQuery, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { FolderSearch, LayoutGrid, List } from 'lucide-react';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { BucketTabs } from '@/components/context/bucket-tabs';
import { useMe } from '@/components/context/current-user';
import { OpenBucketProvider, useOpenBucket } from '@/components/context/open-bucket';
import { bucketQuery } from '@/components/context/queries';
import { addRecent } from '@/components/context/recents';
import { SortMenu } from '@/components/context/sort-menu';
import { ObjectPanel } from '@/components/object-panel/object-panel';
import { SelectionBar } from '@/components/selection/selection-bar';
import { useSelection } from '@/components/selection/use-selection';
import { useSelectionAction } from '@/components/selection/use-selection-action';
import { Button, buttonClass } from '@/components/ui/button';
import { CheckField } from '@/components/ui/form/fields';
import { SearchField } from '@/components/ui/form/search-field';
import { PageHeader } from '@/components/ui/layout/page-header';
import { WithSidePanel } from '@/components/ui/layout/side-panel';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { onDemand } from '@/components/ui/on-demand';
import { type BucketRef, listOrders, parseFolderView, searchPath } from '@/lib/client/address';
import { BucketTraits } from './bucket-traits';
import { FolderActions } from './folder-actions';
import { FolderList } from './folder-list';
import { FolderStatus } from './folder-status';
import { PathBar } from './path-bar';
import { folderQuery } from './queries';
import { useDragToMove } from './use-drag-to-move';
import { useFolderRows } from './use-folder-rows';
import { useFolderShortcuts } from './use-folder-shortcuts';

const RewindBar = onDemand(
  async () => (await import('@/components/rewind/rewind-bar')).RewindBar,
  <div className="h-36 shrink-0 bg-notice-soft" />,
);
const ChangesTable = onDemand(async () => (await import('@/components/rewind/changes-table')).ChangesTable);

/** Filters by prefix in storage, so it also finds rows that are not loaded. */
function NameFilter(): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  return (
    <>
      <SearchField
        label="Filter by the start of the name"
        placeholder="Name starts with…"
        className="flex-1 @xl:max-w-48 @xl:basis-24 @4xl:max-w-64"
        value={view.filter}
        onChange={(filter) => go({ filter }, 'replace')}
      />
      {!view.at && (
        <Link
          href={searchPath(view.filter, { ...bucket, prefix: view.prefix })}
          prefetch={false}
          aria-label="Search here and in every subfolder"
          title="Search here and in every subfolder"
          className={`${buttonClass({ tone: 'quiet', small: true, iconOnly: true })} -mr-1.5 -ml-3`}
        >
          <FolderSearch />
        </Link>
      )}
    </>
  );
}

function ViewControls(): ReactNode {
  const { details, view, go } = useOpenBucket();
  return (
    <>
      <div className="mr-auto @max-2xl:w-full">
        <BucketTraits />
      </div>
      <NameFilter key={view.prefix} />
      {!view.at && (view.deleted || details.versioning !== 'unsupported') && (
        <CheckField
          label="Show deleted"
          checked={Boolean(view.deleted)}
          onChange={(deleted) => go({ deleted }, 'replace')}
        />
      )}
      <SortMenu orders={[...listOrders]} value={view.sort} onChange={(sort) => go({ sort }, 'replace')} />
      <Button
        tone="quiet"
        small
        icon={view.grid ? List : LayoutGrid}
        label={view.grid ? 'Show as a list' : 'Show thumbnails'}
        className="-mx-1.5"
        onClick={() => go({ grid: !view.grid }, 'replace')}
      />
    </>
  );
}

function Folder(): ReactNode {
  const { bucket, view } = useOpenBucket();
  const { prefix, key, at } = view;
  const folder = useFolderRows();
  // The previous folder's rows stay visible while this one loads, and must not be selectable.
  const selecting = useSelection(
    folder.id,
    prefix,
    folder.paging.isPlaceholderData ? undefined : folder.entries,
  );
  const [actionDialog, beginAction] = useSelectionAction(selecting.clear);
  const dragging = useDragToMove(selecting);
  useFolderShortcuts(selecting);
  const { id: userId } = useMe();
  useEffect(() => addRecent(userId, { ...bucket, prefix, key }), [userId, bucket, prefix, key]);
  return (
    <WithSidePanel panel={key !== undefined && <ObjectPanel key={key} objectKey={key} />}>
      <PageHeader actions={<FolderActions onAction={beginAction} />}>
        <PathBar dragging={dragging} />
      </PageHeader>
      <BucketTabs bucket={bucket} prefix={prefix} current="files" />
      {at && <RewindBar key={prefix} at={at} />}
      {at && view.changes ? (
        <ChangesTable at={at} />
      ) : (
        <div className={clsx('flex min-h-0 flex-1 flex-col', at && 'bg-notice-soft/35')}>
          <div className="relative shrink-0 border-b">
            <div
              className={clsx(
                'flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-2',
                selecting.selection && 'invisible',
              )}
            >
              <ViewControls />
            </div>
            <SelectionBar selecting={selecting} onAction={beginAction} />
          </div>
          <FolderList folder={folder} selecting={selecting} dragging={dragging} onAction={beginAction} />
          <FolderStatus folder={folder} />
        </div>
      )}
      {actionDialog}
    </WithSidePanel>
  );
}

export function FolderPage({ bucket }: { bucket: BucketRef }): ReactNode {
  // The listing is requested in parallel with the bucket's settings.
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
      <Loaded
        query={details}
        fallbackAction={
          <LinkButton small href="/">
            See your buckets
          </LinkButton>
        }
      >
        {(loaded) => (
          <OpenBucketProvider bucket={bucket} details={loaded}>
            <Folder />
          </OpenBucketProvider>
        )}
      </Loaded>
    </>
  );
}
