import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { Ellipsis, GitCompare, History, Info, Lock, Share2, Trash2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { versioningLabel } from '@/components/context/labels';
import { useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { DownloadButton } from '@/components/downloads/download-button';
import { ProtectionBadges } from '@/components/protection/protection-badges';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/overlay/menu';
import { Popover } from '@/components/ui/overlay/popover';
import { changeText, Size } from '@/components/ui/size';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { visibleText } from '@/lib/model/keys';
import { whyUndeletable } from '@/lib/model/objects/lock';
import type { HistoryEntry, ObjectDetails, ObjectRef } from '@/lib/model/schemas/object';
import { historyQuery } from './queries';
import { RestoreButton } from './restore-version';
import { VersionFacts } from './version-facts';

/** The dialogs that a row can ask the object panel to open. */
export type VersionDialog =
  | { kind: 'share'; subject: ObjectRef }
  | { kind: 'delete-version'; objectKey: string; entry: HistoryEntry }
  | { kind: 'restore'; objectKey: string; versionId: string; current: ObjectDetails | null };

interface HistoryProps {
  objectKey: string;
  /** Null where the object is deleted, undefined while that is unknown. */
  current: ObjectDetails | null | undefined;
  onDialog: (dialog: VersionDialog) => void;
}

type RowProps = HistoryProps & {
  entry: HistoryEntry;
  /** The previous version, ignoring delete markers. */ previous?: HistoryEntry;
};

/** A version listing has no lock information, so each visible row requests it if the bucket has object lock. */
function useProtection({ objectKey: key, entry: { kind, versionId } }: RowProps): ObjectDetails | undefined {
  const { bucket, details } = useOpenBucket();
  const enabled = kind === 'version' && details.objectLock === 'enabled';
  return useQuery({ ...objectQuery(bucket, { key, versionId }), enabled }).data ?? undefined;
}

function EntrySummary(props: RowProps & { last: boolean }): ReactNode {
  const { kind, versionId, latest, lastModified, size = 0, writtenBy } = props.entry;
  const growth = size - (props.previous?.size ?? size);
  const version = useProtection(props);
  const marker = kind === 'marker';
  const lines = (
    <span className="grid min-w-0 gap-0.5">
      <span className="flex h-5 items-center gap-1.5 overflow-hidden text-[13px] font-medium whitespace-nowrap">
        {marker ? <span className="text-danger">Delete marker</span> : <Size bytes={size} />}
        {!marker && growth !== 0 && (
          <span className="text-xs font-normal text-muted">{changeText(growth)}</span>
        )}
        {latest && <Badge tone={marker ? 'neutral' : 'accent'}>Current</Badge>}
        {version && <ProtectionBadges version={version} />}
      </span>
      <span className="truncate text-xs text-muted">
        <Time value={lastModified} exact />
        {writtenBy && (
          <>
            {' '}
            by <bdi title={writtenBy}>{visibleText(writtenBy)}</bdi>
          </>
        )}
      </span>
    </span>
  );
  return (
    <>
      <span
        aria-hidden
        className={clsx(
          'absolute left-5 w-px bg-stroke-strong',
          latest ? 'top-1/2' : 'top-0',
          props.last ? 'bottom-1/2' : '-bottom-px',
        )}
      />
      <span
        aria-hidden
        className={clsx(
          'relative mr-3.5 size-2.25 shrink-0 border-[1.5px]',
          marker ? 'rotate-45 border-danger' : 'rounded-full',
          !marker && (latest ? 'border-accent bg-accent ring-3 ring-accent/20' : 'border-stroke-field'),
          marker && latest ? 'bg-danger' : !latest && 'bg-surface',
        )}
      />
      {marker ? (
        lines
      ) : (
        <ViewLink to={{ version: latest ? undefined : versionId, tab: 'details' }} className={rowLinkClass}>
          {lines}
        </ViewLink>
      )}
    </>
  );
}

function EntryActions(props: RowProps): ReactNode {
  const { objectKey, entry, previous, current, onDialog } = props;
  const { go, whyNotAllowed } = useOpenBucket();
  const version = useProtection(props);
  const now = useNow();
  const { kind, versionId, latest } = entry;
  const object = { key: objectKey, versionId };
  const mayBypass = !whyNotAllowed('governance:bypass', objectKey);
  return (
    <>
      {kind === 'version' && !latest && current !== undefined && (
        <RestoreButton objectKey={objectKey} versionId={versionId} current={current} onConfirm={onDialog} />
      )}
      {kind === 'version' && (
        <>
          <Popover
            label="Metadata of this version"
            trigger={
              <Button tone="quiet" small icon={Info} label="Show metadata" className="@max-md:hidden" />
            }
          >
            <VersionFacts version={object} />
          </Popover>
          <DownloadButton object={object} tone="quiet" small label="Download this version" />
        </>
      )}
      <Menu trigger={<Button tone="quiet" small icon={Ellipsis} label="More actions" />}>
        {kind === 'version' && (
          <>
            <MenuItem
              icon={GitCompare}
              blockedBy={previous ? undefined : 'No earlier version is listed.'}
              onSelect={() => go({ compare: previous?.versionId, version: versionId })}
            >
              Compare with the previous version
            </MenuItem>
            {!latest && current && (
              <MenuItem icon={GitCompare} onSelect={() => go({ compare: versionId, version: undefined })}>
                Compare with the current version
              </MenuItem>
            )}
            <MenuItem
              icon={Lock}
              onSelect={() => go({ version: latest ? undefined : versionId, tab: 'protection' })}
            >
              Retention and hold
            </MenuItem>
            <MenuItem
              icon={Share2}
              blockedBy={whyNotAllowed('object:share', objectKey)}
              onSelect={() => onDialog({ kind: 'share', subject: object })}
            >
              Share
            </MenuItem>
            <MenuSeparator />
          </>
        )}
        <MenuItem
          icon={Trash2}
          danger
          blockedBy={
            whyNotAllowed('version:delete', objectKey) ?? (version && whyUndeletable(version, now, mayBypass))
          }
          onSelect={() => onDialog({ kind: 'delete-version', objectKey, entry })}
        >
          {`Delete ${kind} permanently`}
        </MenuItem>
      </Menu>
    </>
  );
}

export function HistoryTab(props: HistoryProps): ReactNode {
  const { bucket, details, view } = useOpenBucket();
  const history = useInfiniteQuery(historyQuery(bucket, props.objectKey));
  const entries = history.data ?? [];
  const earlier = useMemo(() => {
    const versions = history.data?.filter(({ kind }) => kind === 'version') ?? [];
    return new Map(versions.map((version, index) => [version, versions[index + 1]]));
  }, [history.data]);
  const oldest = history.hasNextPage ? undefined : entries.at(-1);
  const columns: Column<HistoryEntry>[] = [
    {
      header: 'Newest first',
      className: 'min-w-0 flex-1',
      cell: (entry) => (
        <EntrySummary {...props} entry={entry} previous={earlier.get(entry)} last={entry === oldest} />
      ),
    },
    {
      header: 'Actions',
      hideHeader: true,
      className: '-mr-1 justify-end gap-1',
      cell: (entry) => <EntryActions {...props} entry={entry} previous={earlier.get(entry)} />,
    },
  ];
  return (
    <>
      <Table
        label="History"
        columns={columns}
        rows={entries}
        rowKey={({ versionId }) => versionId}
        rowHeight={58}
        isCurrent={({ versionId }) => versionId === view.version}
        paging={history}
        empty={<EmptyState icon={History} text="Storage has no versions with this name." />}
      />
      {details.versioning !== 'enabled' && (
        <StatusBar>
          <p>{versioningLabel(details).meaning}</p>
        </StatusBar>
      )}
    </>
  );
}
