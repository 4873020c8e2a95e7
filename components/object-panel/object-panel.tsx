import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { FileX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { closedPanel, useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { BeingEdited } from '@/components/editor/being-edited';
import { ProtectionBadges } from '@/components/protection/protection-badges';
import { Badge } from '@/components/ui/badge';
import { Button, buttonClass } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SidePanel } from '@/components/ui/layout/side-panel';
import { Tabs } from '@/components/ui/layout/tabs';
import { Loaded, Skeleton } from '@/components/ui/loaded';
import { onDemand } from '@/components/ui/on-demand';
import { Size } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import { historyQuery } from '@/components/versions/queries';
import { RestoreButton } from '@/components/versions/restore-version';
import { UndeleteButton } from '@/components/versions/undelete-button';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { ObjectActions } from './object-actions';
import type { ObjectDialog } from './object-dialogs';

const PreviewTab = onDemand(async () => (await import('@/components/preview/preview-tab')).PreviewTab);
const DetailsTab = onDemand(async () => (await import('@/components/details/details-tab')).DetailsTab);
const HistoryTab = onDemand(async () => (await import('@/components/versions/history-tab')).HistoryTab);
const Comparison = onDemand(async () => (await import('@/components/versions/comparison')).Comparison);
const ProtectionTab = onDemand(
  async () => (await import('@/components/protection/protection-tab')).ProtectionTab,
);
const EditorTab = onDemand(async () => (await import('@/components/editor/editor-tab')).EditorTab);
const ActivityTab = onDemand(async () => (await import('@/components/audit/activity-tab')).ActivityTab);
const ObjectDialogs = onDemand(async () => (await import('./object-dialogs')).ObjectDialogs, null);

/** Everything about one key: its current object, or the earlier version that the address names. */
export function ObjectPanel({ objectKey: key }: { objectKey: string }): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const [dialog, setDialog] = useState<ObjectDialog>();
  const tab = view.tab ?? (view.at ? 'preview' : 'details');
  const { data: current } = useQuery(objectQuery(bucket, { key }));
  const comparedWith = tab === 'history' ? view.compare : undefined;
  // The editor works on the current text alone.
  const versionId = tab === 'edit' || view.version === current?.versionId ? undefined : view.version;
  const shown = useQuery(objectQuery(bucket, { key, versionId }));
  const history = useInfiniteQuery({ ...historyQuery(bucket, key), enabled: current === null });
  const [top] = history.data ?? [];
  const marker = current === null && top?.kind === 'marker' ? top : undefined;

  const missing =
    // Google has no delete markers, so there a deleted object shows only as older versions.
    versionId || (current === null && top) ? (
      <EmptyState
        icon={FileX}
        text={
          versionId
            ? 'This version is no longer in storage.'
            : 'This object is deleted. Its earlier versions are in the history.'
        }
      >
        <Button onClick={() => go({ tab: 'history', version: undefined }, 'replace')}>
          See its versions
        </Button>
      </EmptyState>
    ) : history.isLoading ? (
      <Skeleton />
    ) : (
      <EmptyState icon={FileX} text="There is no object under this name.">
        <Button onClick={() => go(closedPanel)}>Back to the folder</Button>
      </EmptyState>
    );
  const ofShown = (content: (object: ObjectDetails) => ReactNode): ReactNode => (
    <Loaded query={shown}>{(object) => (object ? content(object) : missing)}</Loaded>
  );
  const subtitle = shown.data ? (
    <>
      <Size bytes={shown.data.size} /> · <Time value={shown.data.lastModified} />
      <ProtectionBadges version={shown.data} />
    </>
  ) : (
    marker && (
      <>
        <Badge tone="danger">Deleted</Badge> <Time value={marker.lastModified} exact />
      </>
    )
  );

  return (
    <SidePanel
      title={<bdi className="whitespace-pre-wrap">{keyLabel(key) + (key.endsWith('/') ? '/' : '')}</bdi>}
      subtitle={
        <>
          {subtitle}
          <BeingEdited objectKey={key} />
        </>
      }
      wide={comparedWith !== undefined}
      onClose={() => go(closedPanel)}
    >
      <div className="flex min-h-10 shrink-0 flex-wrap gap-2 px-4 pb-2">
        {shown.data && <ObjectActions object={shown.data} versionId={versionId} onDialog={setDialog} />}
        {marker && !versionId && <UndeleteButton objectKey={key} markerId={marker.versionId} />}
      </div>
      {versionId && !comparedWith && (
        <div className="mx-4 my-1 flex flex-wrap items-center gap-1 rounded-md border border-notice/25 bg-notice-soft py-1.5 pr-1.5 pl-3 text-[13px]">
          <p className="mr-auto font-medium text-notice">An earlier version</p>
          <ViewLink to={{ version: undefined }} className={buttonClass({ tone: 'quiet', small: true })}>
            Show current
          </ViewLink>
          {shown.data && current !== undefined && (
            <RestoreButton objectKey={key} versionId={versionId} current={current} onConfirm={setDialog} />
          )}
        </div>
      )}
      <Tabs
        label="About this object"
        value={tab}
        onChange={(next) => go({ tab: next, compare: undefined }, 'replace')}
        tabs={[
          {
            id: 'preview',
            label: 'Preview',
            content: ofShown((object) => <PreviewTab object={object} />),
          },
          {
            id: 'details',
            label: 'Details',
            content: ofShown((object) => <DetailsTab object={object} earlier={versionId !== undefined} />),
          },
          {
            id: 'history',
            label: 'History',
            content: comparedWith ? (
              <Comparison objectKey={key} before={comparedWith} />
            ) : (
              <HistoryTab objectKey={key} current={current} onDialog={setDialog} />
            ),
          },
          {
            id: 'protection',
            label: 'Protection',
            content: ofShown((object) => <ProtectionTab version={object} />),
          },
          {
            id: 'edit',
            label: 'Edit',
            content: <EditorTab objectKey={key} />,
          },
          {
            id: 'activity',
            label: 'Activity',
            content: <ActivityTab objectKey={key} />,
          },
        ]}
      />
      {dialog && <ObjectDialogs dialog={dialog} onClose={() => setDialog(undefined)} />}
    </SidePanel>
  );
}
