import {
  Ban,
  CircleCheck,
  Ellipsis,
  Link2,
  Pencil,
  ScrollText,
  ShieldCheck,
  ShieldOff,
  Smartphone,
  Trash2,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/form/fields';
import { LinkButton } from '@/components/ui/link-button';
import { Confirm } from '@/components/ui/overlay/confirm';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/overlay/menu';
import { api, type Input } from '@/lib/client/api';
import type { User } from '@/lib/model/schemas/team';
import { PasswordLinkDialog } from './password-link-dialog';

const changeUser = ({ id }: User, body: Input<'PATCH /users/{id}'>['body']): Promise<User> =>
  api('PATCH /users/{id}', { params: { id }, body });

function RenameDialog({ user, onClose }: { user: User; onClose: () => void }): ReactNode {
  const [name, setName] = useState(user.name);
  const rename = useAccessChange(() => changeUser(user, { name }));
  return (
    <FormDialog title={`Rename ${user.email}`} mutation={rename} action="Rename" onClose={onClose}>
      <TextField label="Name" autoCapitalize="words" required value={name} onChange={setName} />
    </FormDialog>
  );
}

interface ConfirmedChange {
  title: string;
  description: string;
  action: string;
  typed?: string;
  run: () => Promise<unknown>;
}

function ConfirmChange({ run, ...confirm }: ConfirmedChange & { onClose: () => void }): ReactNode {
  return <Confirm {...confirm} mutation={useAccessChange(run)} />;
}

interface UserActionsProps {
  user: User;
  noPasswords: string | undefined;
  onRemoved: () => void;
}

export function UserActions({ user, noPasswords, onRemoved }: UserActionsProps): ReactNode {
  const { name, email, admin, disabled } = user;
  const params = { id: user.id };
  const self = useMe().id === user.id;
  const [renaming, setRenaming] = useState(false);
  const [confirming, setConfirming] = useState<ConfirmedChange>();
  const link = useAccessChange(() => api('POST /users/{id}/password-link', { params }), { failure: 'toast' });
  const toggleAdmin = useAccessChange(() => changeUser(user, { admin: !admin }), {
    done: `${name} is ${admin ? 'no longer' : 'now'} an admin`,
    undo: () => changeUser(user, { admin }),
    failure: 'toast',
  });
  const toggleDisabled = useAccessChange(() => changeUser(user, { disabled: !disabled }), {
    done: `${disabled ? 'Enabled' : 'Disabled'} ${name}`,
    undo: () => changeUser(user, { disabled }),
    failure: 'toast',
  });
  // The acting user cannot undo these changes, so each needs a confirmation.
  const stepDown: ConfirmedChange = {
    title: 'Stop being an admin?',
    description:
      'You will keep only the access that your grants give you. Only another admin can make you an admin again.',
    action: 'Remove my admin rights',
    run: () => changeUser(user, { admin: false }),
  };
  const removeTotp: ConfirmedChange = {
    title: `Turn off two-step sign-in for ${name}?`,
    description:
      'They will be signed out on all devices, and can then sign in with only their password. Make sure that the request really came from them.',
    action: 'Turn off',
    run: () => api('DELETE /users/{id}/totp', { params }),
  };
  const remove: ConfirmedChange = {
    title: `Remove ${name}?`,
    description: `Their grants and tokens are permanently deleted. Their entries in the audit log are kept.${user.signIn === 'sso' ? ' They could still sign in through the identity provider as a new user. To keep them out, disable them instead.' : ''}`,
    action: 'Remove user',
    typed: email,
    run: () => api('DELETE /users/{id}', { params }).then(onRemoved),
  };
  const noLink =
    user.signIn === 'sso'
      ? 'This user signs in through the identity provider.'
      : disabled
        ? 'Enable this user first.'
        : noPasswords;
  const notOnSelf = self ? 'You cannot do this to your own account. Ask another admin.' : undefined;

  return (
    <div className="flex gap-2 border-b px-4 pb-3">
      <Button icon={Link2} blockedBy={noLink} pending={link.isPending} onClick={() => link.mutate()}>
        {user.signIn === 'invited' ? 'New invitation' : 'Reset password'}
      </Button>
      <LinkButton href={`/audit?${new URLSearchParams({ actor: email }).toString()}`}>
        <ScrollText />
        Activity
      </LinkButton>
      <Menu trigger={<Button icon={Ellipsis} label="More actions" className="ml-auto" />}>
        <MenuItem icon={Pencil} onSelect={() => setRenaming(true)}>
          Rename
        </MenuItem>
        <MenuItem
          icon={admin ? ShieldOff : ShieldCheck}
          onSelect={() => (self ? setConfirming(stepDown) : toggleAdmin.mutate())}
        >
          {admin ? 'Remove admin rights' : 'Make admin'}
        </MenuItem>
        <MenuItem
          icon={Smartphone}
          blockedBy={user.totp ? undefined : 'This user does not use two-step sign-in.'}
          onSelect={() => setConfirming(removeTotp)}
        >
          Turn off two-step sign-in
        </MenuItem>
        <MenuSeparator />
        <MenuItem
          icon={disabled ? CircleCheck : Ban}
          blockedBy={notOnSelf}
          onSelect={() => toggleDisabled.mutate()}
        >
          {disabled ? 'Enable' : 'Disable'}
        </MenuItem>
        <MenuItem icon={Trash2} danger blockedBy={notOnSelf} onSelect={() => setConfirming(remove)}>
          Remove user
        </MenuItem>
      </Menu>
      {link.data && <PasswordLinkDialog user={user} link={link.data} onClose={link.reset} />}
      {renaming && <RenameDialog user={user} onClose={() => setRenaming(false)} />}
      {confirming && <ConfirmChange {...confirming} onClose={() => setConfirming(undefined)} />}
    </div>
  );
}
