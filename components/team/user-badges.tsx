import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import type { User } from '@/lib/model/schemas/team';

export function UserBadges({ user }: { user: User }): ReactNode {
  return (
    <>
      {user.admin && <Badge tone="accent">Admin</Badge>}
      {user.lockedUntil && <Badge tone="danger">Locked</Badge>}
      {user.disabled ? (
        <Badge tone="danger">Disabled</Badge>
      ) : (
        user.signIn === 'invited' && <Badge tone="notice">Invited</Badge>
      )}
    </>
  );
}
