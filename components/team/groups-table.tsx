import { useQuery } from '@tanstack/react-query';
import { Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { grantLabel } from '@/components/grants/labels';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SearchLink } from '@/components/ui/search-state';
import { textColumn } from '@/components/ui/table/columns';
import { singlePage } from '@/components/ui/table/paging';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { visibleText } from '@/lib/model/keys';
import type { Group } from '@/lib/model/schemas/team';
import { grantsQuery, groupsQuery } from './queries';

export function GroupsTable({
  current,
  onCreate,
}: {
  current: string | undefined;
  onCreate: () => void;
}): ReactNode {
  const groups = useQuery(groupsQuery);
  const { data: grants = [] } = useQuery(grantsQuery);
  const columns: Column<Group>[] = [
    {
      header: 'Group',
      className: 'min-w-0 flex-1',
      cell: ({ id, name }) => (
        <SearchLink to={{ group: id }} className={rowLinkClass}>
          <Users className="text-accent" />
          <bdi className="truncate font-medium">{name}</bdi>
        </SearchLink>
      ),
    },
    textColumn('Access', 'min-w-0 flex-2 @max-xl:hidden', ({ id }) =>
      grants
        .filter(({ groupId }) => groupId === id)
        .map(grantLabel)
        .join(', '),
    ),
    {
      header: 'Claim value',
      className: 'w-44 @max-3xl:hidden',
      cell: ({ claimValue }) => (
        <span className="truncate font-mono text-xs text-muted">{visibleText(claimValue ?? '')}</span>
      ),
    },
    { header: 'Members', className: 'w-16 justify-end', cell: ({ members }) => members.toLocaleString('en') },
  ];
  return (
    <Table
      label="Groups"
      columns={columns}
      paging={singlePage(groups)}
      rows={groups.data ?? []}
      rowKey={({ id }) => id}
      rowHeight={40}
      isCurrent={({ id }) => id === current}
      empty={
        <EmptyState icon={Users} text="No groups yet. A group gives the same access to all of its members.">
          <Button onClick={onCreate}>Create a group</Button>
        </EmptyState>
      }
    />
  );
}
