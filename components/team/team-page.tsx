'use client';

import { useQuery } from '@tanstack/react-query';
import { Plus, UserPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AdminsOnly } from '@/components/context/admins-only';
import { signInMethodsQuery } from '@/components/sign-in/queries';
import { TokensTab } from '@/components/tokens/tokens-tab';
import { Button } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/layout/page-header';
import { WithSidePanel } from '@/components/ui/layout/side-panel';
import { Tabs } from '@/components/ui/layout/tabs';
import { Skeleton } from '@/components/ui/loaded';
import { useSearchState } from '@/components/ui/search-state';
import { GroupDialog } from './group-dialog';
import { GroupPanel } from './group-panel';
import { GroupsTable } from './groups-table';
import { InviteDialog } from './invite-dialog';
import { groupsQuery, usersQuery } from './queries';
import { UserPanel } from './user-panel';
import { UsersTable } from './users-table';

const closedPanel = { user: undefined, group: undefined };

function Team(): ReactNode {
  const [search, go] = useSearchState();
  const [dialog, setDialog] = useState<'invite' | 'group'>();
  const [users, groups] = [useQuery(usersQuery), useQuery(groupsQuery)];
  const user = users.data?.find(({ id }) => id === search.get('user'));
  const group = groups.data?.find(({ id }) => id === search.get('group'));
  const noPasswords =
    useQuery(signInMethodsQuery()).data?.password === false
      ? 'Password sign-in is switched off. People join through the identity provider.'
      : undefined;
  const closePanel = (): void => go(closedPanel);
  const closeDialog = (): void => setDialog(undefined);

  const tabs = [
    {
      id: 'users',
      label: 'Users',
      content: (
        <UsersTable
          current={user?.id}
          filter={search.get('filter') ?? undefined}
          onFilter={(filter) => go({ filter }, 'replace')}
        />
      ),
    },
    {
      id: 'groups',
      label: 'Groups',
      content: <GroupsTable current={group?.id} onCreate={() => setDialog('group')} />,
    },
    { id: 'tokens', label: 'Tokens', content: <TokensTab whose="all" /> },
  ];
  const awaited = (search.has('user') && users.isPending) || (search.has('group') && groups.isPending);
  const panel = awaited ? (
    <div className="w-130 border-l max-xl:hidden">
      <Skeleton />
    </div>
  ) : user ? (
    <UserPanel key={user.id} user={user} noPasswords={noPasswords} onClose={closePanel} />
  ) : (
    group && <GroupPanel key={group.id} group={group} onClose={closePanel} />
  );
  const actions = (
    <>
      <Button icon={Plus} onClick={() => setDialog('group')}>
        New group
      </Button>
      <Button tone="primary" icon={UserPlus} blockedBy={noPasswords} onClick={() => setDialog('invite')}>
        Invite
      </Button>
    </>
  );
  return (
    <WithSidePanel panel={panel}>
      <PageHeader actions={actions}>
        <h1>Team</h1>
      </PageHeader>
      <Tabs
        label="Team"
        tabs={tabs}
        value={tabs.find(({ id }) => id === search.get('tab'))?.id ?? 'users'}
        onChange={(tab) => go({ ...closedPanel, tab, filter: undefined })}
      />
      {dialog === 'invite' && (
        <InviteDialog
          onInvited={(id) => go({ ...closedPanel, tab: undefined, user: id })}
          onClose={closeDialog}
        />
      )}
      {dialog === 'group' && (
        <GroupDialog
          onCreated={(id) => go({ ...closedPanel, tab: 'groups', group: id })}
          onClose={closeDialog}
        />
      )}
    </WithSidePanel>
  );
}

export function TeamPage(): ReactNode {
  return (
    <AdminsOnly title="Team">
      <Team />
    </AdminsOnly>
  );
}
