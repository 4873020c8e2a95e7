import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { CopyField } from '@/components/ui/form/copy-field';
import { Dialog } from '@/components/ui/overlay/dialog';
import { exactTime } from '@/components/ui/time';
import type { User } from '@/lib/model/schemas/team';

interface PasswordLinkProps {
  user: User;
  link: { url: string; expiresAt: string };
  onClose: () => void;
}

export function PasswordLinkDialog({ user, link, onClose }: PasswordLinkProps): ReactNode {
  return (
    <Dialog
      title={`Send this link to ${user.name}`}
      description={`Strata does not email the link, and does not show it again. Anyone who opens it can set the password of ${user.email}. It works once, until ${exactTime(link.expiresAt)}.`}
      onClose={onClose}
    >
      <CopyField
        label={user.signIn === 'invited' ? 'Invitation link' : 'Reset link'}
        value={link.url}
        autoFocus
      />
      <Button className="justify-self-end" onClick={onClose}>
        Done
      </Button>
    </Dialog>
  );
}
