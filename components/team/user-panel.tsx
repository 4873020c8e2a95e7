import type { ReactNode } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Button } from '@/components/ui/button';
import { SidePanel } from '@/components/ui/layout/side-panel';
import { Notice } from '@/components/ui/notice';
import { exactTime } from '@/components/ui/time';
import { api } from '@/lib/client/api';
import type { User } from '@/lib/model/schemas/team';
import { GrantsSection } from './grants-section';
import { signInMethodLabel } from './labels';
import { GroupsOfUser } from './memberships';
import { UserActions } from './user-actions';
import { UserBadges } from './user-badges';

function LockNotice({ user: { id, name }, until }: { user: User; until: string }): ReactNode {
  const unlock = useAccessChange(() => api('DELETE /users/{id}/lock', { params: { id } }), {
    done: `Unlocked ${name}`,
    failure: 'toast',
  });
  const action = (
    <Button small pending={unlock.isPending} onClick={() => unlock.mutate()}>
      Unlock
    </Button>
  );
  return (
    <div className="border-b p-4">
      <Notice tone="notice" action={action}>
        Too many wrong passwords or codes were entered for this account. Until {exactTime(until)}, it is
        locked at least for the address that they came from.
      </Notice>
    </div>
  );
}

interface UserPanelProps {
  user: User;
  /** Why nobody can be given a password. */
  noPasswords: string | undefined;
  onClose: () => void;
}

export function UserPanel({ user, noPasswords, onClose }: UserPanelProps): ReactNode {
  const whyIrrelevant = user.disabled
    ? 'While disabled, this user cannot sign in and their tokens do not work.'
    : user.admin
      ? 'An admin can do everything, with or without grants.'
      : undefined;
  const subtitle = (
    <>
      <span className="wrap-anywhere">{user.email}</span> · <span>{signInMethodLabel(user)}</span>
      <UserBadges user={user} />
    </>
  );
  return (
    <SidePanel title={<bdi>{user.name}</bdi>} subtitle={subtitle} onClose={onClose}>
      <UserActions user={user} noPasswords={noPasswords} onRemoved={onClose} />
      {user.lockedUntil && <LockNotice user={user} until={user.lockedUntil} />}
      <GrantsSection
        holder={{ userId: user.id }}
        name={user.name}
        through={user.groups}
        whyIrrelevant={whyIrrelevant}
      />
      <GroupsOfUser user={user} />
    </SidePanel>
  );
}
