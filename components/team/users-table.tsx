import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Avatar } from '@/components/ui/avatar';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SearchField } from '@/components/ui/form/search-field';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { SearchLink } from '@/components/ui/search-state';
import { textColumn } from '@/components/ui/table/columns';
import { singlePage } from '@/components/ui/table/paging';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { count } from '@/lib/model/count';
import type { User } from '@/lib/model/schemas/team';
import { signInMethodLabel } from './labels';
import { usersQuery } from './queries';
import { UserBadges } from './user-badges';

const columns: Column<User>[] = [
  {
    header: 'User',
    className: 'min-w-0 flex-3 gap-3',
    cell: (user) => (
      <>
        <SearchLink to={{ user: user.id }} className={rowLinkClass}>
          <Avatar name={user.name} muted={user.disabled || user.signIn === 'invited'} />
          <span className="min-w-0">
            <bdi className="block truncate text-[13px] leading-4 font-medium">{user.name}</bdi>
            <span className="block truncate text-xs text-muted">{user.email}</span>
          </span>
        </SearchLink>
        <UserBadges user={user} />
      </>
    ),
  },
  textColumn('Groups', 'min-w-0 flex-2 pl-4 @max-xl:hidden', ({ groups }) =>
    groups.map(({ name }) => name).join(', '),
  ),
  textColumn('Signs in with', 'w-36 @max-2xl:hidden', signInMethodLabel),
];

interface UsersTableProps {
  current: string | undefined;
  filter: string | undefined;
  onFilter: (filter: string | undefined) => void;
}

export function UsersTable({ current, filter, onFilter }: UsersTableProps): ReactNode {
  const users = useQuery(usersQuery);
  const matches = ({ name, email }: User): boolean =>
    `${name} ${email}`.toLowerCase().includes(filter?.toLowerCase() ?? '');
  return (
    <>
      <Toolbar>
        <p className="mr-auto text-[13px] text-muted">{users.data && count(users.data.length, 'user')}</p>
        <SearchField
          label="Find a user"
          placeholder="Name or email…"
          className="w-56"
          value={filter}
          onChange={onFilter}
        />
      </Toolbar>
      <Table
        label="Users"
        columns={columns}
        paging={singlePage(users)}
        rows={(users.data ?? []).filter(matches)}
        rowKey={({ id }) => id}
        rowHeight={48}
        isCurrent={({ id }) => id === current}
        empty={
          <EmptyState icon={SearchX} text="No user’s name or email matches this filter.">
            <Button onClick={() => onFilter(undefined)}>Clear the filter</Button>
          </EmptyState>
        }
      />
    </>
  );
}
