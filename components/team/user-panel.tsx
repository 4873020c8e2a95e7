import type { ReactNode } from 'react';
import { SidePanel } from '@/components/ui/layout/side-panel';
import type { User } from '@/lib/model/schemas/team';
import { GrantsSection } from './grants-section';
import { signInMethodLabel } from './labels';
import { GroupsOfUser } from './memberships';
import { UserActions } from './user-actions';
import { UserBadges } from './user-badges';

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
