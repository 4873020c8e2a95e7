import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { Dialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { PasswordLinkDialog } from './password-link-dialog';

export function InviteDialog({
  onInvited,
  onClose,
}: {
  onInvited: (id: string) => void;
  onClose: () => void;
}): ReactNode {
  const [name, setName] = useState('');
  const [email, setEmail] = useState('');
  const [admin, setAdmin] = useState(false);
  const invite = useAccessChange(() => api('POST /users', { body: { name, email, admin } }));
  const user = invite.data;
  if (user) {
    const finish = (): void => {
      onClose();
      onInvited(user.id);
    };
    return <PasswordLinkDialog user={user} link={user.invitation} onClose={finish} />;
  }
  return (
    <Dialog
      title="Invite someone"
      description="You will get a link to send to them, and can then give them access. People who use single sign-on need no invitation."
      onClose={onClose}
    >
      <Form mutation={invite} action="Create invitation" onCancel={onClose}>
        <TextField label="Name" autoCapitalize="words" required value={name} onChange={setName} />
        <TextField label="Email" type="email" required value={email} onChange={setEmail} />
        <CheckField
          label="Admin"
          hint="An admin can do everything on every connection, and manages users."
          checked={admin}
          onChange={setAdmin}
        />
      </Form>
    </Dialog>
  );
}
