'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { Share2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { EmptyState } from '@/components/ui/empty-state';
import { CheckField } from '@/components/ui/form/fields';
import { PageHeader } from '@/components/ui/layout/page-header';
import { WithSidePanel } from '@/components/ui/layout/side-panel';
import { LinkButton } from '@/components/ui/link-button';
import { SearchLink, useSearchState } from '@/components/ui/search-state';
import { textColumn, timeColumn } from '@/components/ui/table/columns';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import type { Share } from '@/lib/model/schemas/share';
import { shareKind, shareName, shareStateLabel, shareSubject, shareUse } from './labels';
import { sharesQuery } from './queries';
import { SharePanel } from './share-panel';

const columns: Column<Share>[] = [
  {
    header: 'Shared',
    className: 'min-w-0 flex-1',
    cell: (share) => (
      <SearchLink to={{ id: share.id }} className={rowLinkClass}>
        <span className="grid min-w-0 grid-cols-1">
          <bdi className="truncate whitespace-pre">{shareName(share)}</bdi>
          <bdi className="truncate text-xs whitespace-pre text-muted">{shareSubject(share)}</bdi>
        </span>
      </SearchLink>
    ),
  },
  textColumn('Kind', 'w-30 @max-3xl:hidden', shareKind),
  {
    header: 'State',
    className: 'w-24',
    cell: (share) => <Badge tone={shareStateLabel(share).tone}>{shareStateLabel(share).label}</Badge>,
  },
  textColumn('Use', 'w-34 @max-lg:hidden', shareUse),
  textColumn('By', 'w-44 @max-4xl:hidden', ({ owner }) => owner),
  timeColumn('Expires', 'w-22 @max-2xl:hidden', ({ state, expiresAt }) =>
    state === 'revoked' ? undefined : expiresAt,
  ),
];

export function ShareListPage(): ReactNode {
  const [search, setSearch] = useSearchState();
  const id = search.get('id');
  const live = search.has('live');
  const shares = useInfiniteQuery(sharesQuery(live));
  const empty = (
    <EmptyState
      icon={Share2}
      text={`No ${live ? 'live ' : ''}shares. Choose Share on a file or a folder, or Ask for files in a folder’s menu.`}
    >
      <LinkButton href="/">Open a bucket</LinkButton>
    </EmptyState>
  );
  return (
    <WithSidePanel panel={id && <SharePanel key={id} id={id} onClose={() => setSearch({ id: undefined })} />}>
      <PageHeader
        actions={
          <CheckField
            label="Only active shares"
            checked={live}
            onChange={(on) => setSearch({ live: on ? 'true' : undefined }, 'replace')}
          />
        }
      >
        <h1>Shares</h1>
      </PageHeader>
      <Table
        label="Shares"
        columns={columns}
        rows={shares.data ?? []}
        rowKey={(share) => share.id}
        rowHeight={48}
        isCurrent={(share) => share.id === id}
        paging={shares}
        empty={empty}
      />
    </WithSidePanel>
  );
}
