import { useQuery } from '@tanstack/react-query';
import { Plus, UserRound, Users, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Button } from '@/components/ui/button';
import { SelectField } from '@/components/ui/form/select-field';
import { Section } from '@/components/ui/layout/facts';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { SearchLink } from '@/components/ui/search-state';
import { api } from '@/lib/client/api';
import type { Group, User } from '@/lib/model/schemas/team';
import { groupsQuery, usersQuery } from './queries';

// A type, since an interface would not pass as a route's `params`.
type Pair = { id: string; userId: string };
const join = (params: Pair): Promise<unknown> => api('PUT /groups/{id}/members/{userId}', { params });

interface AddProps {
  title: string;
  noun: string;
  options: { value: string; label: string }[];
  pairOf: (chosen: string) => Pair;
}

function AddDialog({ title, noun, options, pairOf, onClose }: AddProps & { onClose: () => void }): ReactNode {
  const [chosen, setChosen] = useState('');
  const add = useAccessChange(() => join(pairOf(chosen)));
  return (
    <FormDialog
      title={title}
      mutation={add}
      action="Add"
      blockedBy={chosen ? undefined : `Choose a ${noun.toLowerCase()}.`}
      onClose={onClose}
    >
      <SelectField
        label={noun}
        options={[{ value: '', label: 'Choose…' }, ...options]}
        value={chosen}
        onChange={setChosen}
      />
    </FormDialog>
  );
}

function AddButton(props: AddProps): ReactNode {
  const [adding, setAdding] = useState(false);
  const none = props.options.length === 0 ? `There is no other ${props.noun.toLowerCase()}.` : undefined;
  return (
    <>
      <Button small icon={Plus} blockedBy={none} onClick={() => setAdding(true)}>
        {props.title}
      </Button>
      {adding && <AddDialog {...props} onClose={() => setAdding(false)} />}
    </>
  );
}

function Membership({
  user,
  group,
  shows,
}: {
  user: User;
  group: User['groups'][number];
  shows: 'user' | 'group';
}): ReactNode {
  const params = { id: group.id, userId: user.id };
  const claimed = group.source === 'sso';
  const remove = useAccessChange(() => api('DELETE /groups/{id}/members/{userId}', { params }), {
    done: `Removed ${user.name} from ${group.name}${claimed ? '. The identity provider can add them again at their next sign-in.' : ''}`,
    // No undo here, because a manually added membership would remain after the claim is gone.
    undo: claimed ? undefined : () => join(params),
    failure: 'toast',
  });
  const ofUser = shows === 'user';
  return (
    <Item
      icon={ofUser ? UserRound : Users}
      title={
        <SearchLink
          to={
            ofUser
              ? { tab: undefined, group: undefined, user: user.id }
              : { tab: 'groups', user: undefined, group: group.id }
          }
          className="hover:underline"
        >
          {ofUser ? user.name : group.name}
        </SearchLink>
      }
      note={[ofUser && user.email, claimed && 'From the identity provider'].filter(Boolean).join(' · ')}
    >
      <Button
        tone="quiet"
        small
        icon={X}
        label={`Remove ${user.name} from ${group.name}`}
        pending={remove.isPending}
        onClick={() => remove.mutate()}
      />
    </Item>
  );
}

export function GroupsOfUser({ user }: { user: User }): ReactNode {
  const { data: groups = [] } = useQuery(groupsQuery);
  const options = groups
    .filter(({ id }) => !user.groups.some((held) => held.id === id))
    .map(({ id, name }) => ({ value: id, label: name }));
  return (
    <Section
      title="Groups"
      action={
        <AddButton
          title="Add to a group"
          noun="Group"
          options={options}
          pairOf={(id) => ({ id, userId: user.id })}
        />
      }
    >
      <Items label="Groups" empty="This user is not in any group.">
        {user.groups.map((group) => (
          <Membership key={group.id} user={user} group={group} shows="group" />
        ))}
      </Items>
    </Section>
  );
}

export function MembersOfGroup({ group: { id } }: { group: Group }): ReactNode {
  const users = useQuery(usersQuery);
  const options = (users.data ?? [])
    .filter(({ groups }) => !groups.some((held) => held.id === id))
    .map((user) => ({ value: user.id, label: `${user.name} (${user.email})` }));
  return (
    <Section
      title="Members"
      action={
        <AddButton title="Add a member" noun="User" options={options} pairOf={(userId) => ({ id, userId })} />
      }
    >
      <Loaded query={users}>
        {(all) => (
          <Items label="Members" empty="No members yet.">
            {all.flatMap((user) =>
              user.groups
                .filter((held) => held.id === id)
                .map((group) => <Membership key={user.id} user={user} group={group} shows="user" />),
            )}
          </Items>
        )}
      </Loaded>
    </Section>
  );
}
