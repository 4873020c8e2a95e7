import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { Equal } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { Badge } from '@/components/ui/badge';
import { EmptyState } from '@/components/ui/empty-state';
import { TimeField } from '@/components/ui/form/time-field';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { sizeColumn } from '@/components/ui/table/columns';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { visibleText } from '@/lib/model/keys';
import type { KeyChange } from '@/lib/model/schemas/rewind';
import { changesQuery } from './queries';

const changeLabels = {
  added: { label: 'Added', tone: 'accent' },
  changed: { label: 'Changed', tone: 'notice' },
  deleted: { label: 'Deleted', tone: 'danger' },
} as const;

/** What was added, changed and deleted under the folder, from the rewound time until another or now. */
export function ChangesTable({ at }: { at: string }): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const changes = useInfiniteQuery({
    ...changesQuery(bucket, { prefix: view.prefix, from: at, to: view.until }),
    placeholderData: keepPreviousData,
  });
  const rows = changes.data ?? [];
  const counts = Object.keys(changeLabels).map(
    (kind) => `${rows.filter(({ change }) => change === kind).length.toLocaleString('en')} ${kind}`,
  );
  const columns: Column<KeyChange>[] = [
    {
      header: 'Change',
      className: 'w-18',
      cell: ({ change }) => <Badge tone={changeLabels[change].tone}>{changeLabels[change].label}</Badge>,
    },
    {
      header: 'Key',
      className: 'min-w-0 flex-1',
      cell: ({ key, before, after }) => (
        <ViewLink
          to={{ key, tab: 'history', version: (before ?? after)?.versionId }}
          className={rowLinkClass}
        >
          <bdi className="truncate whitespace-pre">
            {visibleText(key.slice(view.prefix.length)) || '(this folder)'}
          </bdi>
        </ViewLink>
      ),
    },
    sizeColumn('Before', '@max-md:hidden', ({ before }) => before?.size),
    sizeColumn('After', '@max-md:hidden', ({ after }) => after?.size),
  ];
  return (
    <>
      <Toolbar>
        <TimeField
          inline
          label={view.until ? 'Compare with' : 'Compare with (now if empty)'}
          value={view.until}
          onChange={(until) => go({ until }, 'replace')}
        />
        <p role="status" className="ml-auto text-[13px] text-secondary">
          {changes.data && `${counts.join(', ')}${changes.hasNextPage ? ' so far' : ''}`}
        </p>
      </Toolbar>
      <Table
        label="Changes"
        columns={columns}
        rows={rows}
        rowKey={({ key }) => key}
        isCurrent={({ key }) => key === view.key}
        paging={changes}
        empty={
          <EmptyState
            icon={Equal}
            text="Nothing in this folder changed between those two times. Pick an earlier time on the bar."
          />
        }
      />
    </>
  );
}
